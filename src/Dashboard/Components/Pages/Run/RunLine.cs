using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Dashboard.Components.Pages.Run;

/// <summary>A run in the grid, with what must stand beside its score.</summary>
/// <param name="Checks">Their codes.</param>
internal sealed record RunLine(RunListing Listing, IReadOnlyList<string> Checks, Exposure? Saw)
{
    public RunRow Run => Listing.Run;

    public string Score => ScoreMetric.Format(Listing.Metric, Listing.Score);

    public string? Metric => Listing.Score is null ? null : ScoreMetric.Label(Listing.Metric) + Samples;

    private string Samples => Run.Trial is not null ? ", validation" : Run.HeldOut ? ", held out" : "";

    /// <summary>By place alone. The grid keys its rows so, and a row that it drew anew would lose a click.</summary>
    public bool Equals(RunLine? other) =>
        Listing.SweepId == other?.Listing.SweepId && Listing.Position == other.Listing.Position;

    public override int GetHashCode() => HashCode.Combine(Listing.SweepId, Listing.Position);
}
