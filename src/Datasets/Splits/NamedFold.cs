using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Splits;

/// <summary>A fold written out as the names of subjects, sessions or recordings.</summary>
public sealed class NamedFold
{
    [Parameter("The groups to train on.")]
    public required IReadOnlyList<string> Train { get; init; }

    [Parameter("The groups to validate on.")]
    public IReadOnlyList<string> Validation { get; init; } = [];

    [Parameter("The groups to test on.")]
    public required IReadOnlyList<string> Test { get; init; }

    internal Fold Resolve(string name, SampleLabels labels, Grouping by)
    {
        var fold = new Fold(labels.RowsOf(by, Train), labels.RowsOf(by, Validation), labels.RowsOf(by, Test)) { Name = name };
        var seen = new HashSet<int>();
        var twice = fold.Train.Concat(fold.Validation).Concat(fold.Test).FirstOrDefault(row => !seen.Add(row), -1);
        return twice < 0 ? fold : throw new InputException(
            $"fold '{name}' has {by.Word()} '{labels.Column(by)[twice]}' in two of train, validation and test. Keep it in one.");
    }
}
