using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Splits;

/// <summary>Carries out a protocol for one seed.</summary>
internal sealed class Splitter(Protocol protocol, uint seed)
{
    /// <summary>The most row numbers in one seed's folds together, which grows with samples × folds.</summary>
    private const long MaxRows = 200_000_000;

    public IReadOnlyList<Fold> Split(SampleLabels labels)
    {
        var folds = protocol.HeldOut.Count == 0 ? ByKind(labels) : WithHeldOut(labels);
        return folds.FirstOrDefault(fold => fold.Train.Length == 0 || fold.Test.Length == 0) is { } empty
            ? throw new InputException($"{(empty.Name is null ? "the split" : $"fold '{empty.Name}'")} has no {(empty.Train.Length == 0 ? "training" : "test")} samples, of {labels.Count} in all. Check the protocol against the data.")
            : folds;
    }

    private List<Fold> WithHeldOut(SampleLabels labels)
    {
        var held = labels.RowsOf(Grouping.Subject, protocol.HeldOut);
        int[] rest = [.. labels.AllRows().Except(held)];
        if (rest.Length == 0)
        {
            throw new InputException("held_out names every subject, which leaves none to train on.");
        }

        return
        [
            .. ByKind(labels.Select(rest)).Select(fold => fold.Within(rest) with { Name = fold.Name ?? "0" }),
            new Fold(rest, [], held) { Name = "held-out", HeldOut = true },
        ];
    }

    private IReadOnlyList<Fold> ByKind(SampleLabels labels) => protocol.Kind switch
    {
        ProtocolKind.Given => [Given(labels)],
        ProtocolKind.Holdout => [Holdout(labels.Count)],
        ProtocolKind.Kfold when protocol.Per is null => Kfold(labels, ""),
        ProtocolKind.Kfold when protocol.Per == Grouping.Subject => InEach(labels, Grouping.Subject, "", Kfold),
        ProtocolKind.Kfold => InEachSubject(labels, (subject, where) => InEach(subject, protocol.Per!.Value, where, Kfold)),
        ProtocolKind.GroupKfold => KFolds.Grouped(labels.Column(protocol.By!.Value), Affordable(protocol.Folds!.Value, labels)),
        ProtocolKind.LeaveOneOut when protocol.By == Grouping.Subject => LeaveOneOut(labels, ""),
        ProtocolKind.LeaveOneOut => InEachSubject(labels, LeaveOneOut),
        _ => Listed(labels),
    };

    private static Fold Given(SampleLabels labels)
    {
        var splits = labels.Splits ?? throw new InputException("the protocol is 'given', but the data set has no split. Put {split} in 'files', give a 'split' variable or label column, or use holdout or kfold.");
        int[] Rows(string split) => [.. labels.AllRows().Where(row => splits[row] == split)];
        return splits.Contains("test") ? new Fold(Rows("train"), Rows("val"), Rows("test")) : new Fold(Rows("train"), [], Rows("val"));
    }

    private Fold Holdout(int count)
    {
        // The nudge keeps 0.29 of 100 from becoming 28.
        int Share(double? fraction) => (int)((fraction!.Value * count) + 1e-9);
        var order = new RandomState((uint?)protocol.SplitSeed ?? seed).Permutation(count);
        var (test, unused) = (Share(protocol.Test), Share(protocol.Test) + Share(protocol.Validation));
        return new Fold(order[unused..], order[test..unused], order[..test]);
    }

    private IReadOnlyList<Fold> Kfold(SampleLabels labels, string where)
    {
        var (folds, shuffle) = (Affordable(protocol.Folds!.Value, labels), protocol.Shuffle == true ? seed : (uint?)null);
        if (labels.Labels is not { } classes)
        {
            return KFolds.Plain(labels.Count, folds, shuffle);
        }

        var (rarest, count) = classes.CountBy(label => label).MinBy(entry => entry.Value);
        var cure = "Use fewer folds, or leave that class out."
            + (labels.Classes.Count > labels.Count / 2 && labels.Classes.All(name => LabelText.Number(name) is not null) ? " If the labels are measurements, set 'task: regression'." : "");
        return count >= folds
            ? KFolds.Stratified(classes, folds, shuffle)
            : throw new InputException($"class '{labels.Classes[rarest]}' has {count} sample{(count == 1 ? "" : "s")}{where}, fewer than the {folds} folds. {cure}");
    }

    private IReadOnlyList<Fold> LeaveOneOut(SampleLabels labels, string where)
    {
        var by = protocol.By!.Value;
        var groups = labels.RowsBy(by).ToList();
        return Affordable(groups.Count, labels) > 1
            ? [.. groups.Select(group => new Fold([.. labels.AllRows().Except(group.Rows)], [], group.Rows) { Name = group.Name, Unit = group.Name })]
            : throw new InputException($"leave_one_out needs at least two {by.Word()}s, and there is only '{groups[0].Name}'{where}. Add data, or use kfold.");
    }

    private Fold[] Listed(SampleLabels labels)
    {
        var sets = protocol.Sets ?? throw new InputException("a server does not read the protocol's 'file'. Submit the sweep with the spdbench command, or write the folds under 'sets'.");
        var by = protocol.By ?? (labels.Subjects is null && labels.Recordings is not null ? Grouping.Recording : Grouping.Subject);
        Affordable(sets.Count, labels);
        return [.. LabelText.Sorted(sets.Keys).Select(name => sets[name].Resolve(name, labels, by))];
    }

    private static IReadOnlyList<Fold> InEachSubject(SampleLabels labels, Func<SampleLabels, string, IReadOnlyList<Fold>> split) =>
        labels.Subjects is { } subjects && subjects.Any(subject => subject != subjects[0]) ? InEach(labels, Grouping.Subject, "", split) : split(labels, "");

    private static Fold[] InEach(SampleLabels labels, Grouping by, string where, Func<SampleLabels, string, IReadOnlyList<Fold>> split) =>
        [.. labels.RowsBy(by).SelectMany(part => split(labels.Select(part.Rows), $" in {by.Word()} '{part.Name}'{where}")
            .Select(fold => fold.Within(part.Rows) with { Name = $"{part.Name}/{fold.Name}", Unit = part.Name }))];

    private static int Affordable(int folds, SampleLabels labels) => (long)folds * labels.Count <= MaxRows
        ? folds
        : throw new InputException($"{folds:N0} folds of {labels.Count:N0} samples are too many; their product may be {MaxRows:N0}. Use group_kfold or fewer folds.");
}
