using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Pages.Compare;

public sealed partial class ComparePage
{
    private const int MostSweeps = 6;
    private const int MostOffered = 300;
    private const int PickedAtFirst = 12;

    private Dictionary<string, string> _sweeps = [];
    private List<string> _chosen = [];
    private List<string> _metrics = [];
    private List<Contender> _all = [];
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
    private ReportService Reports { get; set; } = null!;

    protected override async Task LoadAsync()
    {
        List<string> asked = [.. (SweepIds ?? []).Distinct().Take(MostSweeps)];
        var sweeps = SweepNames.Labels(await SweepNames.RecentAsync(SweepService, asked, Closed));
        var chosen = asked.Count > 0 ? asked : [.. sweeps.Keys.Take(1)];
        List<Contender> all = [];
        foreach (var id in chosen)
        {
            var (text, report) = (await SweepService.TextAsync(id, Closed), await Reports.ReportAsync(id, Closed));
            all.AddRange(Contender.Of(text.Outline, report.Runs).Select(contender => chosen.Count > 1 ? contender with { Name = $"{contender.Name} · {sweeps[id]}" } : contender));
        }

        (_sweeps, _chosen, _all) = (sweeps, chosen, all);
        _metrics = [.. all.SelectMany(contender => contender.Results).SelectMany(result => result.Dataset.Metrics).Distinct()];
        _picked = AskedConfigs is null ? [.. Enumerable.Range(0, Math.Min(all.Count, PickedAtFirst))] : Places(AskedConfigs, all.Count);
        _contest = all.Count == 0 ? null : new(_picked.ConvertAll(i => all[i]), _metrics.Find(metric => metric == AskedMetric) ?? _metrics[0]);
        _pair = Places(AskedPair ?? "", _picked.Count) is [var first, var second] ? (first, second) : _contest?.Leaders;
    }

    private static List<int> Places(string text, int count) =>
        [.. text.Split('-').Select(part => int.TryParse(part, out var place) ? place : count).Where(place => place < count).Distinct()];

    private void Toggle(int place) => Go(("configs", string.Join('-', _picked.Contains(place) ? _picked.Except([place]) : _picked.Append(place).Order())), ("pair", null));

    private void Replace(int place, string? id) =>
        Go(("sweep", _chosen.Take(place).Append(id).Concat(_chosen.Skip(place + 1)).OfType<string>().ToArray()), ("configs", null), ("pair", null));
}
