using System.Numerics.Tensors;
using SpdBench.Datasets.Arrays;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.External;

/// <summary>Reads and checks the <c>predictions.npz</c> that a program wrote.</summary>
internal sealed class PredictionArchive(IReadOnlyDictionary<string, Variable> arrays, int count, IReadOnlyList<string> classes)
{
    // Wide enough for probabilities that were computed in single precision.
    private const double SumTolerance = 1e-3;

    private static readonly string[] Keys = ["y", "probabilities", "decisions"];

    /// <param name="classes">Empty for regression.</param>
    public static Predictions Read(string path, string program, int count, IReadOnlyList<string> classes)
    {
        try
        {
            return File.Exists(path)
                ? new PredictionArchive(NumpyFile.ReadArchive(path), count, classes).Read()
                : throw new InputException("it was not written. Save it in the folder that is the program's last argument.");
        }
        catch (InputException error)
        {
            throw new InputException(error.Problem, new Place($"predictions.npz of the program '{program}'"), error);
        }
    }

    private Predictions Read()
    {
        if (arrays.Keys.FirstOrDefault(key => !Keys.Contains(key)) is { } stray)
        {
            throw new InputException(Names.Unknown("array", stray, Keys));
        }

        if (classes.Count == 0)
        {
            return new() { Values = Numbers("y", 1) ?? throw new InputException("it needs 'y', the predicted values.") };
        }

        var probabilities = Probabilities();
        var decisions = Decisions();
        var labels = Labels()
            ?? (probabilities ?? decisions)?.Chunk(classes.Count).Select(row => TensorPrimitives.IndexOfMax(row)).ToArray();
        return new()
        {
            Labels = labels ?? throw new InputException("it needs 'y', 'probabilities' or 'decisions'."),
            Probabilities = probabilities,
            Decisions = decisions,
        };
    }

    private int[]? Labels() => Numbers("y", 1)?.Select(label => double.IsInteger(label) && label >= 0 && label < classes.Count
        ? (int)label
        : throw new InputException(
            $"'y' holds {label}. Labels are indices into the classes of run.json, from 0 to {classes.Count - 1}, as in train.npz.")).ToArray();

    private double[]? Probabilities()
    {
        var values = Numbers("probabilities", classes.Count);
        return values?.Chunk(classes.Count).FirstOrDefault(
            row => row.Min() < 0 || Math.Abs(row.Sum() - 1) > SumTolerance) is { } wrong
            ? throw new InputException(
                $"a row of 'probabilities' has the sum {wrong.Sum():G4} and the least entry {wrong.Min():G4}. Each must be non-negative and add up to 1; save other scores as 'decisions'.")
            : values;
    }

    // For two classes, scikit-learn gives one value a sample, which is positive for the second.
    private double[]? Decisions() => classes.Count == 2
        && arrays.GetValueOrDefault("decisions") is NumericArray { Shape: [_] or [_, 1] }
        ? [.. Numbers("decisions", 1)!.SelectMany(value => new[] { -value, value })]
        : Numbers("decisions", classes.Count);

    private double[]? Numbers(string name, int columns) => arrays.GetValueOrDefault(name) switch
    {
        null => null,
        NumericArray { Imaginary: null } array when array.Shape.SequenceEqual([count, columns])
            || (columns == 1 && array.Shape.SequenceEqual([count])) =>
            TensorPrimitives.IsFiniteAll<double>(array.Real)
                ? columns == 1 ? array.Real : [.. array.Slices(0, 1).SelectMany(row => row)]
                : throw new InputException($"'{name}' holds NaN or an infinite value."),
        NumericArray { Imaginary: null } array => throw new InputException(
            $"'{name}' has the shape ({string.Join(", ", array.Shape)}), and must have ({count}{(columns > 1 ? $", {columns}" : "")}): a row for each test sample{(columns > 1 ? ", and a column for each class of run.json" : "")}."),
        _ => throw new InputException($"'{name}' must hold real numbers, not text or Python objects."),
    };
}
