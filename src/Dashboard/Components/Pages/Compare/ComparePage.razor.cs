using SpdBench.Dashboard.Components.Shared;
using SpdBench.Inputs;
using SpdBench.Service;
using SpdBench.Sweeps.Comparisons;

namespace SpdBench.Dashboard.Components.Pages.Compare;

public sealed partial class ComparePage
{
    private const int MaxOffered = 300;
    private const int PickedAtFirst = 12;

    private Dictionary<string, string> _sweeps = [];
    private List<string> _chosen = [];
    private IReadOnlyList<string> _metrics = [];
    private IReadOnlyList<Contender> _all = [];
    private List<int> _picked = [];
    private Contest? _contest;
    private (int, int)? _pair;

    [SupplyParameterFromQuery(Name = "sweep")]
    private string[]? SweepIds { get; set; }

    [SupplyParameterFromQuery(Name = "metric")]
    private string? AskedMetric { get; set; }

    /// <summary>Places in the list of configurations, joined by hyphens; so is <see cref="AskedPair"/>.</summary>
    [SupplyParameterFromQuery(Name = "configs")]
    private string? AskedConfigs { get; set; }

    [SupplyParameterFromQuery(Name = "pair")]
    private string? AskedPair { get; set; }

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    [Inject]
    private ComparisonService Comparisons { get; set; } = null!;

    protected override async Task LoadAsync()
    {
        List<string> asked = [.. (SweepIds ?? []).Distinct().Take(ComparisonService.MaxSweeps)];
        var sweeps = SweepNames.Labels(await SweepNames.RecentAsync(SweepService, asked, Closed));
        var chosen = asked.Count > 0 ? asked : [.. sweeps.Keys.Take(1)];
        _sweeps = sweeps;
        _chosen = chosen;
        if (chosen.Count == 0)
        {
            return;
        }

        var contenders = await ContendersAsync();
        var picked = AskedConfigs is null
            ? [.. Enumerable.Range(0, Math.Min(contenders.All.Count, PickedAtFirst))]
            : Places(AskedConfigs, contenders.All.Count);
        _contest = await Comparisons.ContestAsync(contenders, picked, Closed);
        _all = contenders.All;
        _metrics = contenders.Metrics;
        _picked = picked;
        _pair = Places(AskedPair ?? "", picked.Count) is [var first, var second] ? (first, second) : _contest.Leaders;
    }

    private async Task<Contenders> ContendersAsync()
    {
        try
        {
            return await Comparisons.ContendersAsync(_chosen, AskedMetric, Closed);
        }
        catch (InputException) when (AskedMetric is not null)
        {
            // The address still has the metric of a sweep that was chosen before.
            return await Comparisons.ContendersAsync(_chosen, null, Closed);
        }
    }

    private static List<int> Places(string text, int count) =>
        [.. text.Split('-')
            .Select(part => int.TryParse(part, out var place) ? place : count)
            .Where(place => place < count)
            .Distinct()];

    private void Toggle(int place)
    {
        // At once, or a second click before the tests are done would undo this one.
        _picked = [.. _picked.Contains(place) ? _picked.Except([place]) : _picked.Append(place).Order()];
        Go(("configs", string.Join('-', _picked)), ("pair", null));
    }

    private void Replace(int place, string? id) =>
        Go(
            ("sweep", _chosen.Take(place).Append(id).Concat(_chosen.Skip(place + 1)).OfType<string>().ToArray()),
            ("configs", null),
            ("pair", null));
}
