using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Cli.Terminal;

/// <summary>What searches may cost, and what they chose.</summary>
internal static class SearchPrinter
{
    private const int MaxListed = 12;

    public static void PrintCosts(IEnumerable<SearchPreview> costs)
    {
        foreach (var cost in costs)
        {
            var searches = cost.Searches == 1
                ? "1 search"
                : $"{cost.Searches:N0} searches, one for each different training set,";
            var budget = cost.Budget is { } total ? $", with {total:N0} {cost.Resource} in all" : "";
            Output.Line(
                $"  {cost.Config}: {searches} of {Output.Count(cost.Trials / cost.Searches, "trial")}: "
                + $"at most {Output.Count(cost.Runs, "run")}{budget}, before the winner is trained and tested.");
        }
    }

    public static void Print(IEnumerable<SearchReport> all)
    {
        foreach (var searches in all.GroupBy(search => search.Dataset, (_, searches) => searches.ToList()))
        {
            var first = searches[0];
            Output.Line($"\n{first.Dataset}: chosen by search, on validation {ScoreMetric.Label(first.Metric)}");
            Output.Table(
                ["configuration", "fold", "seeds", ">trials", ">validation", "parameters"],
                searches.GroupBy(search => search.Config).SelectMany(group => group.Take(MaxListed)).Select(Cells));
            if (searches.CountBy(search => search.Config).Any(count => count.Value > MaxListed))
            {
                Output.Line(
                    $"  Only the first {MaxListed} searches of a configuration are listed; --json has them all.");
            }
        }
    }

    private static string?[] Cells(SearchReport search) =>
    [
        search.Config,
        search.Fold,
        search.SeedsText,
        $"{search.Trials.Count:N0}",
        ScoreMetric.Format(search.Metric, search.BestScore),
        search.Leader is { } best ? best.Text + (search.Finished ? "" : " (so far)") : null,
    ];
}
