using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;

namespace SpdBench.Models.Transfer;

/// <summary>A step that needs labelled training samples of the domain that will be tested.</summary>
internal interface ICalibrated
{
    TransferDomain By { get; }
}

/// <summary>
/// A training set, divided into the samples of the domain that will be tested and those of the others.
/// </summary>
internal sealed record Calibration(DomainName Target, int[] TargetRows, int[] SourceRows)
{
    /// <param name="tested">Null if it is not known who will be tested.</param>
    /// <exception cref="InputException">There is not one target with samples of every class, and a source.</exception>
    public static Calibration Of(Step step, SampleLabels train, SampleLabels? tested)
    {
        var by = ((ICalibrated)step).By;
        var word = by.Word();
        var cure = $"Use a protocol such as {{kind: leave_one_out, by: {word}, calibration: 5}}.";
        var targets = step.Domains(by, tested ?? throw new InputException(
            $"{step.Name()} adapts to the {word} that will be tested, and none is named. {cure}"));
        if (targets.Count != 1)
        {
            throw new InputException($"{step.Name()} adapts to one {word}, and a test set has {targets.Count}. {cure}");
        }

        var target = targets.Single().Key;
        int[] own = [.. step.Domains(by, train)[target]];
        int[] others = [.. train.AllRows().Except(own)];
        if (own.Length == 0 || others.Length == 0)
        {
            var lacking = own.Length == 0 ? $"{target}, on which it is tested" : $"any {word} but {target}";
            throw new InputException(
                $"{step.Name()} needs labelled samples of {lacking}, and training has none. {cure}");
        }

        void RequireEveryClass(int[] rows, string whose)
        {
            if (train.Labels!.Except(rows.Select(row => train.Labels![row])).ToArray() is [var label, ..])
            {
                throw new InputException(
                    $"{step.Name()} needs training samples of class '{train.Classes[label]}' from {whose}, "
                    + "and there are none.");
            }
        }

        RequireEveryClass(own, target.ToString());
        RequireEveryClass(others, $"another {word} than {target}");
        return new(target, own, others);
    }

    /// <summary>
    /// Inner folds for a search. They divide the target's samples, since no other domain is adapted to.
    /// </summary>
    public IReadOnlyList<Fold> InnerFoldsOf(SampleLabels train, TuneSpec tune) =>
    [
        .. InnerFolds.Of(train.Select(TargetRows), tune with { Groups = TuneGroups.None })
            .Select(fold => fold.Within(TargetRows))
            .Select(fold => fold with { Train = [.. SourceRows.Concat(fold.Train).Order()] }),
    ];
}
