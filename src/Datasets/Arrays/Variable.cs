using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays;

/// <summary>A value in a NumPy or MATLAB file.</summary>
internal abstract record Variable
{
    /// <summary>The entries as text, in stored order.</summary>
    public abstract string[] Texts();
}

/// <param name="ColumnMajor">Whether the first index varies fastest.</param>
internal sealed record NumericArray(int[] Shape, double[] Real, bool ColumnMajor = false, double[]? Imaginary = null) : Variable
{
    /// <summary>Reads the values, if they are still in their file.</summary>
    public double[] Real { get => Unread?.All ?? field; init; } = Real;

    /// <summary>Stands for the values of a large row-major array.</summary>
    public UnreadValues? Unread { get; init; }

    public int Count => Unread?.Count ?? Real.Length;

    /// <summary>The shape, for a message.</summary>
    public string Size => Shape.Length == 0 ? "1" : string.Join(" × ", Shape);

    /// <param name="pairs">Real and imaginary parts in turn.</param>
    public static NumericArray Complex(int[] shape, double[] pairs, bool columnMajor)
    {
        double[] Part(int offset) => [.. Enumerable.Range(0, pairs.Length / 2).Select(index => pairs[(2 * index) + offset])];
        return new(shape, Part(0), columnMajor, Part(1));
    }

    public override string[] Texts() => Array.ConvertAll(Real, number => double.IsNaN(number) ? "" : LabelText.Of(number));

    /// <summary>The same array without its axes of length 1, as far as that leaves <paramref name="rank"/> of them.</summary>
    public NumericArray Squeeze(int rank)
    {
        var shape = Shape.ToList();
        while (shape.Count > rank && shape.Remove(1))
        {
        }

        return this with { Shape = [.. shape] };
    }

    /// <summary>
    /// For each index of axis <c>axes[0]</c>, the real values over the other axes in the order given, row-major.
    /// </summary>
    public double[][] Slices(params int[] axes)
    {
        var strides = new int[Shape.Length];
        for (int i = 0, stride = 1; i < Shape.Length; i++)
        {
            var axis = ColumnMajor ? i : Shape.Length - 1 - i;
            strides[axis] = stride;
            stride = stride * Shape[axis];
        }

        // Where each run along the last axis starts.
        int[] starts = [0];
        foreach (var axis in axes[1..^1])
        {
            var longer = new int[starts.Length * Shape[axis]];
            for (var i = 0; i < longer.Length; i++)
            {
                longer[i] = starts[i / Shape[axis]] + (i % Shape[axis] * strides[axis]);
            }

            starts = longer;
        }

        var slices = new double[Shape[axes[0]]][];
        for (var index = 0; index < slices.Length; index++)
        {
            slices[index] = Gather(Real.AsSpan(index * strides[axes[0]]), starts, Shape[axes[^1]], strides[axes[^1]]);
        }

        return slices;
    }

    /// <summary>The same, but read from the file one at a time where that can be done.</summary>
    public IEnumerable<double[]> StreamSlices(int[] axes) => Unread is null || axes[0] != 0
        ? Slices(axes)
        : Unread.InBlocks(Count / Shape[0])
            .Select(values => new NumericArray([1, .. Shape[1..]], values).Slices(axes)[0]);

    private static double[] Gather(ReadOnlySpan<double> source, int[] starts, int length, int stride)
    {
        var values = GC.AllocateUninitializedArray<double>(starts.Length * length);
        for (var run = 0; run < starts.Length; run++)
        {
            var target = values.AsSpan(run * length, length);
            for (int i = 0, at = starts[run]; i < target.Length; i++, at += stride)
            {
                target[i] = source[at];
            }
        }

        return values;
    }
}

internal sealed record TextArray(string[] Items) : Variable
{
    public override string[] Texts() => Items;
}

internal sealed record CellArray(Variable[] Items) : Variable
{
    public override string[] Texts() => Array.ConvertAll(Items, item => item.Texts().FirstOrDefault(""));
}

/// <summary>MATLAB structures, each with the same fields.</summary>
internal sealed record StructArray(IReadOnlyDictionary<string, Variable>[] Items) : Variable
{
    public override string[] Texts() =>
        throw new InputException("a structure stands where numbers or text should. Name one of its fields, as in 'data.labels'.");
}

/// <summary>Something that is not read. It is an error only if it is asked for.</summary>
internal sealed record Unreadable(string Problem) : Variable
{
    public override string[] Texts() => throw new InputException(Problem);
}
