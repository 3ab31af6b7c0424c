using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays;

/// <summary>Works out which axis of an array runs over samples, and what each sample is.</summary>
internal static class ArrayLayout
{
    /// <param name="labels">How many labels the file holds, if any.</param>
    /// <param name="timed">Whether something says that these are signals.</param>
    /// <returns>With the samples, the value of <c>axes</c> that would swap their channels and times.</returns>
    public static (Part Part, string OtherAxes) Cut(
        NumericArray array, DatasetSpec spec, int? labels, bool timed)
    {
        if (array.Count == 0)
        {
            throw new InputException($"the array of samples is empty: its shape is {array.Size}.");
        }

        var kind = spec.Kind ?? (timed ? SampleKind.Signals : null);
        array = array.Squeeze(spec.Axes?.Count ?? (kind == SampleKind.Signals ? 3 : 2));
        var axes = spec.Axes?.Select(axis => axis is Axis.Trials or Axis.Epochs ? Axis.Samples : axis).ToList()
            ?? Guess(array, kind, labels);
        var swapped = axes.Select(axis => axis switch { Axis.Channels => "times", Axis.Times => "channels", _ => "samples" });
        var otherAxes = $"[{string.Join(", ", swapped)}]";
        if (!axes.Contains(Axis.Samples))
        {
            array = array with { Shape = [1, .. array.Shape] };
            axes = [Axis.Samples, .. axes];
        }

        // MATLAB drops a last axis of length 1.
        array = array.ColumnMajor && axes.Count == array.Shape.Length + 1 ? array with { Shape = [.. array.Shape, 1] } : array;
        int[] order = [.. Enumerable.Range(0, axes.Count).OrderBy(axis => axes[axis])];
        var shape = (axes.Count == array.Shape.Length
            ? order.Skip(1).Select(axis => (axes[axis], array.Shape[axis])).ToArray()
            : []) switch
        {
            [(Axis.Channels, var n), (Axis.Channels, var m)] when n == m => DataShape.Matrices(n),
            [(Axis.Channels, var channels), (Axis.Times, var times)] => DataShape.Signals(channels, times),
            [(Axis.Features, var features)] => DataShape.Vectors(features),
            _ => throw new InputException(
                $"an array of {array.Size} does not fit the axes [{string.Join(", ", axes).ToLowerInvariant()}]. Set 'axes' to samples with channels twice, with channels and times, or with features, in the array's order."),
        };
        return array.Shape[order[0]] <= DataLimits.MaxSamples
            ? (new Part(shape, array.Shape[order[0]], array.StreamSlices(order)), otherAxes)
            : throw new InputException(
                $"it holds {array.Shape[order[0]]:N0} samples, and the limit is {DataLimits.MaxSamples:N0}.");
    }

    /// <summary>Signals of unequal length, whose channels run along the axis that is as long in all of them.</summary>
    public static Part Cut(NumericArray[] cells, DatasetSpec spec)
    {
        bool IsShared(int axis) => cells.All(cell => cell.Shape[axis] == cells[0].Shape[axis]);
        var sizes = LabelText.List(cells.Select(cell => cell.Size).Distinct(), 3);
        var channels = spec.Axes?.Where(axis => axis is not (Axis.Samples or Axis.Trials or Axis.Epochs)).ToArray() switch
        {
            null => IsShared(0) ? 0 : 1,
            [Axis.Channels, Axis.Times] => 0,
            [Axis.Times, Axis.Channels] => 1,
            _ => throw new InputException(
                $"its cells hold arrays of {sizes}, so 'axes' must be [channels, times] or [times, channels]."),
        };
        if (!IsShared(channels))
        {
            throw new InputException($"its cells hold arrays of {sizes}. All must have the same channels.");
        }

        if (spec.Axes is null && cells.All(cell => cell.Shape[channels] > cell.Shape[1 - channels]))
        {
            throw new InputException(
                $"its cells hold arrays of {sizes}, which seem to differ in their channels; all must have the same. "
                + $"If there are {cells[0].Shape[channels]:N0} channels and fewer times, "
                + $"set 'axes: {(channels == 0 ? "[channels, times]" : "[times, channels]")}'.");
        }

        double[][] samples = [.. cells.Select(cell => cell.Slices(channels, 1 - channels).SelectMany(row => row).ToArray())];
        return new(DataShape.Signals(cells[0].Shape[channels], cells[0].Shape[1 - channels]), samples.Length, samples);
    }

    private static List<Axis> Guess(NumericArray array, SampleKind? kind, int? labels) => array.Shape switch
    {
        [_] => [Axis.Features],
        [_, var columns] when kind == SampleKind.Vectors || (kind is null && labels > 1) =>
            labels == columns && labels != array.Shape[0] ? [Axis.Features, Axis.Samples] : [Axis.Samples, Axis.Features],
        [var rows, var columns] =>
            [Axis.Channels, kind == SampleKind.Matrices || (kind is null && rows == columns) ? Axis.Channels : Axis.Times],
        [var n, var m, var last] when kind != SampleKind.Signals && n == m
            && (last != n || (array.ColumnMajor && IsSymmetricFirst(array))) && (labels is null or 1 || labels == last) =>
            [Axis.Channels, Axis.Channels, Axis.Samples],
        [_, var n, var m] when kind == SampleKind.Matrices || (kind is null && n == m) =>
            [Axis.Samples, Axis.Channels, Axis.Channels],
        [var first, var channels, var times] when (labels == first
            && labels != times
            && (channels <= times || !array.ColumnMajor)) || (!array.ColumnMajor && (labels is null or 1 || labels == first)) =>
            [Axis.Samples, Axis.Channels, Axis.Times],
        [var channels, var times, var last] when labels == last && labels != channels && channels < times =>
            [Axis.Channels, Axis.Times, Axis.Samples],
        _ => throw new InputException(
            $"the order of the axes of an array of {array.Size}{(labels > 1 ? $" with {labels} labels" : "")} is not clear. State it, as in 'axes: [channels, times, samples]'."),
    };

    /// <summary>For a column-major cube, whether its first n × n slab is symmetric.</summary>
    private static bool IsSymmetricFirst(NumericArray cube)
    {
        var n = cube.Shape[0];
        return Enumerable.Range(0, n * n)
            .All(i => Math.Abs(cube.Real[i] - cube.Real[(i % n * n) + (i / n)]) <= 1e-5 * Math.Abs(cube.Real[i]));
    }
}
