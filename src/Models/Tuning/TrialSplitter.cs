using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.Sleep;

namespace SpdBench.Models.Tuning;

/// <summary>
/// Makes the folds on which a search's trials are scored, from an outer fold's training and validation rows alone. What
/// the protocol keeps apart stays apart in them, or the search would favour candidates that learn by heart.
/// </summary>
internal sealed class TrialSplitter(BoundProtocol bound, SampleLabels all, DataKind kind)
{
    private const int PartsOfOneCut = 5;

    private readonly int[]? _related = RelatedSets.Numbers(bound.Together ?? [], all.Count);

    /// <summary>The test rows of each fold are those that score the trial.</summary>
    /// <param name="folds">Null for the protocol's validation set, or else one cut of the training set.</param>
    /// <exception cref="InputException">The training set cannot be split so.</exception>
    public IReadOnlyList<Fold> Split(Fold outer, int? folds, TuneGroups by)
    {
        var inner = folds is null && outer.Validation.Length > 0
            ? [new Fold(outer.Train, [], outer.Validation)]
            : OfTrainingSet([.. outer.Train.Order()], folds, by);
        List<Fold> apart =
        [
            .. inner.Select(fold => _related is null ? fold : RelatedSets.Separate(fold, _related))
                .Select(fold => fold with { Validation = outer.Validation }),
        ];
        var least = all.Labels is null ? 1 : 2;
        return apart.TrueForAll(fold => Variety(fold.Train) >= least)
            && Variety(apart.SelectMany(fold => fold.Test)) >= least
            ? apart
            : throw new InputException(
                "the search cannot split the training set so that both its training and its validation samples have "
                + $"{(least == 1 ? "some" : "two classes")}. Give it 'folds', 'groups: none' or more data.");
    }

    private List<Fold> OfTrainingSet(int[] rows, int? folds, TuneGroups by)
    {
        var parts = Parts(rows, folds ?? PartsOfOneCut, by)
            .Where(fold => fold.Test.Length > 0)
            .Select(fold => fold.Within(rows))
            .ToList();
        return folds is not null
            ? parts
            : [parts.OrderBy(fold => Variety(fold.Train)).ThenBy(fold => Variety(fold.Test)).Last()];
    }

    private IReadOnlyList<Fold> Parts(int[] rows, int parts, TuneGroups by)
    {
        var labels = kind == DataKind.SleepEpochs ? NightSplit.Grouped(all.Select(rows)) : all.Select(rows);
        if (GroupsOf(labels, by) is { } names)
        {
            int[][] groups = [.. labels.AllRows().GroupBy(row => names[row], (_, members) => members.ToArray())];
            return StratifiedGroups.Split(labels, groups, Math.Min(parts, groups.Length), seed: null);
        }

        KFolds.Require(rows.Length, "training samples", parts);
        if (bound.Protocol.Kind == ProtocolKind.TimeKfold)
        {
            var timeOrder = bound.TimeOrder is { } order ? Array.ConvertAll(rows, row => order[row]) : null;
            return TimeFolds.Split(labels, timeOrder, parts, bound.Protocol.Gap ?? 0);
        }

        return labels.Labels is { } classes ? KFolds.Stratified(classes, parts) : ByTarget(labels.Targets!, parts);
    }

    /// <summary>Each sample's group; null if samples are split one by one, or in time.</summary>
    private string[]? GroupsOf(SampleLabels labels, TuneGroups by)
    {
        string[]? Several(Grouping? grouping) =>
            grouping is { } column && labels.ColumnOrNull(column) is { } names && names.Distinct().Skip(1).Any()
                ? names
                : null;

        if (by is TuneGroups.Auto or TuneGroups.None)
        {
            var isUngrouped = by == TuneGroups.None || bound.Protocol.Kind == ProtocolKind.TimeKfold;
            return isUngrouped ? null : Several(bound.Protocol.By) ?? Several(Grouping.Subject);
        }

        var asked = Enum.Parse<Grouping>(by.ToString());
        return Several(asked) ?? throw new InputException(
            $"the search has groups: {asked.Word()}, but its training set has fewer than two {asked.Word()}s. "
            + "Name them in the data set, or use groups: none.");
    }

    /// <summary>Dealt in the order of the targets, so that every part spans their range.</summary>
    private static Fold[] ByTarget(double[] targets, int parts)
    {
        var assigned = new int[targets.Length];
        foreach (var (rank, row) in Enumerable.Range(0, targets.Length).OrderBy(row => targets[row]).Index())
        {
            assigned[row] = rank % parts;
        }

        return KFolds.FromAssignment(assigned, parts);
    }

    /// <summary>The number of classes among some rows; for regression, 1 if there are any.</summary>
    private int Variety(IEnumerable<int> rows) => rows.DistinctBy(row => all.Labels?[row] ?? 0).Count();
}
