using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Splits;

/// <summary>One seed's folds.</summary>
/// <param name="Skipped">For each subject or session that <c>on_too_few: skip</c> left out, the reason.</param>
internal sealed record Splitting(IReadOnlyList<Fold> Folds, IReadOnlyList<string> Skipped);

/// <summary>Carries out a protocol for one seed.</summary>
internal sealed class Splitter(BoundProtocol bound, uint seed)
{
    /// <summary>The most row numbers in one seed's folds together, which grows with samples × folds.</summary>
    private const long MaxRows = 200_000_000;

    private readonly Protocol _protocol = bound.Protocol;
    private readonly List<string> _skipped = [];

    private uint? ShuffleSeed => _protocol.Shuffle == true ? seed : null;

    public Splitting Split(SampleLabels labels)
    {
        var all = new Subset(labels, RelatedSets.Numbers(bound.Together ?? [], labels.Count), bound.TimeOrder, "");
        var folds = _protocol.HeldOut.Count == 0 ? ByKind(all) : WithHeldOut(all);
        var amounts = new TrainingAmounts(_protocol, labels, seed);
        folds = [.. folds.Select(amounts.Apply)];
        if (all.Sets is { } sets)
        {
            folds = [.. folds.Select(fold => RelatedSets.Separate(fold, sets))];
        }

        if (folds.FirstOrDefault(fold => fold.Train.Length == 0 || fold.Test.Length == 0) is { } empty)
        {
            var which = empty.Name is null ? "the split" : $"fold '{empty.Name}'";
            var side = empty.Train.Length == 0 ? "training" : "test";
            var cure = all.Sets is null
                ? "Check the protocol against the data."
                : "'keep_together' leaves too few; try time_kfold, or folds by subject.";
            throw new InputException($"{which} has no {side} samples, of {labels.Count} in all. {cure}");
        }

        return new(folds, _skipped);
    }

    private List<Fold> WithHeldOut(Subset all)
    {
        var held = all.Labels.RowsOf(Grouping.Subject, _protocol.HeldOut);
        int[] rest = [.. all.Labels.AllRows().Except(held)];
        if (rest.Length == 0)
        {
            throw new InputException("held_out names every subject, which leaves none to train on.");
        }

        return
        [
            .. ByKind(all.Select(rest, "")).Select(fold => fold.Within(rest) with { Name = fold.Name ?? "0" }),
            new Fold(rest, [], held) { Name = "held-out", HeldOut = true },
        ];
    }

    private IReadOnlyList<Fold> ByKind(Subset part) => _protocol.Kind switch
    {
        ProtocolKind.Given => [Given(part.Labels)],
        ProtocolKind.Holdout => [Holdout(part.Labels.Count)],
        ProtocolKind.Kfold or ProtocolKind.TimeKfold => _protocol.Per switch
        {
            null => Kfold(part),
            Grouping.Subject => InEach(part, Grouping.Subject, Kfold),
            var per => InEachSubject(part, subject => InEach(subject, per.Value, Kfold)),
        },
        ProtocolKind.GroupKfold => KFolds.Grouped(part.Labels.Column(_protocol.By!.Value), FoldCount(part)),
        ProtocolKind.StratifiedGroupKfold =>
            StratifiedGroups.Split(part.Labels, GroupsInOrder(part.Labels), FoldCount(part), ShuffleSeed),
        ProtocolKind.LeaveOneOut when _protocol.By == Grouping.Subject => LeaveOneOut(part),
        ProtocolKind.LeaveOneOut => InEachSubject(part, LeaveOneOut),
        ProtocolKind.CrossDataset => EachTestSubject(part.Labels),
        _ when _protocol.Per is { } per => InEach(part, per, subject => Listed(subject.Labels, subject.Where)),
        _ => Listed(part.Labels, part.Where),
    };

    private static Fold Given(SampleLabels labels)
    {
        var splits = labels.Splits ?? throw new InputException(
            "the protocol is 'given', but the data set has no split. Put {split} in 'files', give a 'split' variable or label column, or use holdout or kfold.");
        int[] Rows(string split) => [.. labels.AllRows().Where(row => splits[row] == split)];
        return splits.Contains("test")
            ? new Fold(Rows("train"), Rows("val"), Rows("test"))
            : new Fold(Rows("train"), [], Rows("val"));
    }

    /// <summary>The data sets have been joined into one, whose split tells them apart.</summary>
    private static Fold[] EachTestSubject(SampleLabels labels)
    {
        var whole = Given(labels);
        var subjects = labels.Select(whole.Test).RowsBy(Grouping.Subject).ToList();
        Affordable(subjects.Count, labels);
        return [.. subjects.Select(subject =>
            new Fold([], [], subject.Rows).Within(whole.Test) with
            {
                Train = whole.Train,
                Name = subject.Name,
                Unit = subject.Name,
            })];
    }

    private Fold Holdout(int count)
    {
        // The nudge keeps 0.29 of 100 from becoming 28.
        int Share(double? fraction) => (int)((fraction!.Value * count) + 1e-9);
        var order = new RandomState((uint?)_protocol.SplitSeed ?? seed).Permutation(count);
        var test = Share(_protocol.Test);
        var unused = test + Share(_protocol.Validation);
        return new Fold(order[unused..], order[test..unused], order[..test]);
    }

    private IReadOnlyList<Fold> Kfold(Subset part)
    {
        var labels = part.Labels;
        var folds = FoldCount(part);
        RequireEnough(part, folds);
        if (_protocol.Kind == ProtocolKind.TimeKfold)
        {
            var blocks = TimeFolds.Split(labels, part.TimeOrder, folds, _protocol.Gap ?? 0);
            return blocks.All(fold => fold.Train.Length > 0)
                ? blocks
                : throw new InputException(
                    $"a gap of {_protocol.Gap} leaves nothing to train on of the {labels.Count} samples{part.Where}. Use a smaller gap, or more folds.");
        }

        if (part.Sets is { } sets)
        {
            return StratifiedGroups.Split(
                labels, [.. labels.AllRows().GroupBy(row => sets[row], (_, rows) => rows.ToArray())], folds, ShuffleSeed);
        }

        return labels.Labels is { } classes
            ? KFolds.Stratified(classes, folds, ShuffleSeed)
            : KFolds.Plain(labels.Count, folds, ShuffleSeed);
    }

    private void RequireEnough(Subset part, int folds)
    {
        var labels = part.Labels;
        if (labels.Labels is not { } classes)
        {
            KFolds.Require(labels.Count, $"samples{part.Where}", folds);
            return;
        }

        var sizes = classes.CountBy(label => label).ToList();
        var (rarest, count) = sizes.MinBy(entry => entry.Value);
        if (count < folds)
        {
            var measured = labels.Classes.Count > labels.Count / 2
                && labels.Classes.All(name => LabelText.Number(name) is not null);
            throw new InputException(
                $"class '{labels.Classes[rarest]}' has {count} sample{(count == 1 ? "" : "s")}{part.Where}, fewer than the {folds} folds. "
                + "Use fewer folds, or leave that class out."
                + (measured ? " If the labels are measurements, set 'task: regression'." : ""));
        }

        if (sizes.Count == 1 && _protocol.OnTooFew == OnTooFew.Skip)
        {
            throw new InputException($"there is only the class '{labels.Classes[rarest]}'{part.Where}.");
        }
    }

    private int[][] GroupsInOrder(SampleLabels labels) => [.. labels.RowsBy(_protocol.By!.Value).Select(group => group.Rows)];

    private IReadOnlyList<Fold> LeaveOneOut(Subset part)
    {
        var by = _protocol.By!.Value;
        var groups = part.Labels.RowsBy(by).ToList();
        if (Affordable(groups.Count, part.Labels) < 2)
        {
            throw new InputException(
                $"leave_one_out needs at least two {by.Word()}s, and there is only '{groups[0].Name}'{part.Where}. Add data, or use kfold.");
        }

        return [.. groups.Select(group =>
            new Fold([.. part.Labels.AllRows().Except(group.Rows)], [], group.Rows) { Name = group.Name, Unit = group.Name })];
    }

    private Fold[] Listed(SampleLabels labels, string where)
    {
        var sets = _protocol.Sets ?? throw new InputException(
            "a server does not read the protocol's 'file'. Submit the sweep with the spdbench command, or write the folds under 'sets'.");
        var by = _protocol.By
            ?? (labels.Subjects is null && labels.Recordings is not null ? Grouping.Recording : Grouping.Subject);
        Affordable(sets.Count, labels);
        try
        {
            return [.. LabelText.Sorted(sets.Keys).Select(name => sets[name].Resolve(name, labels, by))];
        }
        catch (InputException error) when (where.Length > 0)
        {
            throw new InputException($"{where.Trim()}, {error.Problem}", inner: error);
        }
    }

    private IReadOnlyList<Fold> InEachSubject(Subset part, Func<Subset, IReadOnlyList<Fold>> split) =>
        part.Labels.Subjects is { } subjects && subjects.Any(subject => subject != subjects[0])
            ? InEach(part, Grouping.Subject, split)
            : split(part);

    private List<Fold> InEach(Subset part, Grouping by, Func<Subset, IReadOnlyList<Fold>> split)
    {
        // Asked first, so that a missing column is not taken for a subject with too few samples.
        part.Labels.Column(_protocol.Per ?? _protocol.By ?? by);
        var folds = new List<Fold>();
        InputException? refusal = null;
        foreach (var (name, rows) in part.Labels.RowsBy(by))
        {
            try
            {
                var inner = split(part.Select(rows, $" in {by.Word()} '{name}'{part.Where}"));
                folds.AddRange(inner.Select(fold => fold.Within(rows) with { Name = $"{name}/{fold.Name}", Unit = name }));
            }
            catch (InputException error) when (_protocol.OnTooFew == OnTooFew.Skip)
            {
                refusal ??= error;
                _skipped.Add(error.Problem.Split(". ")[0].TrimEnd('.'));
            }
            catch (InputException error) when (part.Where.Length == 0)
            {
                throw new InputException(
                    $"{error.Problem} To go on without that {by.Word()}, add 'on_too_few: skip' to the protocol.", inner: error);
            }
        }

        return folds.Count > 0 ? folds : throw refusal!;
    }

    private int FoldCount(Subset part) => Affordable(_protocol.Folds!.Value, part.Labels);

    private static int Affordable(int folds, SampleLabels labels) => (long)folds * labels.Count <= MaxRows
        ? folds
        : throw new InputException(
            $"{folds:N0} folds of {labels.Count:N0} samples are too many; their product may be {MaxRows:N0}. Use group_kfold or fewer folds.");

    /// <summary>Some of the samples, numbered afresh.</summary>
    /// <param name="Sets">Each sample's set of related samples; null if none are to be kept together.</param>
    /// <param name="Where">For messages, such as " in subject '3'".</param>
    private sealed record Subset(SampleLabels Labels, int[]? Sets, int[]? TimeOrder, string Where)
    {
        public Subset Select(int[] rows, string where)
        {
            int[]? Pick(int[]? column) => column is null ? null : Array.ConvertAll(rows, row => column[row]);
            return new(Labels.Select(rows), Pick(Sets), Pick(TimeOrder), where);
        }
    }
}
