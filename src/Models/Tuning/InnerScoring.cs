using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tuning;

/// <summary>What a candidate made of one inner fold.</summary>
/// <param name="Predictions">Kept, in place of a score, where the folds are scored together.</param>
internal sealed record FoldResult(double Score, Predictions? Predictions);

/// <summary>
/// Scores a candidate by its mean over the inner folds; or by their pooled predictions, where the metric would mean
/// nothing on one of them. On one class κ is 0 for every candidate.
/// </summary>
internal sealed class InnerScoring(SampleLabels train, IReadOnlyList<Fold> folds, FitContext context)
{
    private readonly Func<Predictions, SampleLabels, double> _score = context.Score ?? DefaultScore.Of;

    public bool Pools { get; } = context.ScoreNeedsVariedTruth(train) && FoldVariety.IsLacking(folds, train);

    public FoldResult OfFold(Predictions predictions, SampleLabels truth) =>
        Pools ? new(0, predictions) : new(_score(predictions, truth), null);

    /// <summary>NaN if the metric is not defined.</summary>
    /// <param name="results">One for each fold.</param>
    public double OfCandidate(IReadOnlyList<FoldResult> results)
    {
        if (!Pools)
        {
            return MeanOfDefined(results.Select(result => result.Score));
        }

        Predictions[] parts = [.. results.Select(result => result.Predictions!)];
        var rows = folds.Zip(parts, (fold, part) => part.Rows?.Select(row => fold.Test[row]) ?? fold.Test).ToList();
        var joined = Join(parts);
        var truth = train.Select([.. rows.SelectMany(part => part)]);

        // Pooled decision values would rank the folds' intercepts, so they are the last resort.
        var needsDecisions = joined.Decisions is not null && !double.IsFinite(_score(joined with { Decisions = null }, truth));
        var apart = needsDecisions
            ? MeanOfDefined(parts.Zip(rows, (part, tested) => _score(part, train.Select([.. tested]))))
            : double.NaN;
        return double.IsFinite(apart) ? apart : _score(joined, truth);
    }

    private static double MeanOfDefined(IEnumerable<double> scores) =>
        scores.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    private static Predictions Join(Predictions[] parts)
    {
        T[]? Joined<T>(Func<Predictions, T[]?> column) =>
            parts.All(part => column(part) is not null) ? [.. parts.SelectMany(part => column(part)!)] : null;

        var probabilities = Joined(part => part.Probabilities);
        return new()
        {
            Labels = Joined(part => part.Labels),
            Values = Joined(part => part.Values),
            Probabilities = probabilities,

            // Each fold's model has a scale of its own for decision values, but probabilities share one.
            Decisions = probabilities is null ? Joined(part => part.Decisions) : null,
        };
    }
}
