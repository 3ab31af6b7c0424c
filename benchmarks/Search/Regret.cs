using SpdBench.Inputs.Documents;
using SpdBench.Planning.Searches;

namespace SpdBench.Benchmarks.Search;

/// <summary>
/// Our samplers against Optuna's: how far the best trial is from the minimum, as the median over seeds.
/// </summary>
internal static class Regret
{
    private const int FirstSeed = 100;

    private static readonly int[] TrialCounts = [40, 100];

    /// <returns>0 if our TPE, with its defaults, is nowhere worse than Optuna's.</returns>
    public static int Run(int seeds)
    {
        using var optuna = Optuna.Start();
        Console.WriteLine($"Median regret over {seeds} seeds, against Optuna {optuna.Version}\n");
        Console.WriteLine("| function | trials | `tpe` | `tpe`, `parallel: 1` | Optuna's TPE | `random` |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        var losses = 0;
        foreach (var function in TestFunction.All)
        {
            Func<int, double[]>[] samplers =
            [
                seed => Ours(function, seed, "sampler: tpe"),
                seed => Ours(function, seed, "sampler: tpe, parallel: 1"),
                seed => optuna.Minimise(function, seed, TrialCounts[^1]),
                seed => Ours(function, seed, "sampler: random"),
            ];
            var values = Array.ConvertAll(
                samplers, sampler => Enumerable.Range(FirstSeed, seeds).Select(sampler).ToList());

            // In neither program does a trial depend on how many will follow, so one search serves both counts.
            foreach (var trials in TrialCounts)
            {
                var medians = Array.ConvertAll(
                    values, runs => Median(runs.Select(run => run[..trials].Min() - function.Minimum)));
                losses += medians[0] > medians[2] ? 1 : 0;
                var cells = string.Join(" | ", medians.Select(median => $"{median:G3}"));
                Console.WriteLine($"| {function.Name}, {function.Domain.Length}-D | {trials} | {cells} |");
            }
        }

        Console.WriteLine(
            $"\nOur TPE is worse than Optuna's in {losses} of {TestFunction.All.Count * TrialCounts.Length} rows.");
        return losses == 0 ? 0 : 1;
    }

    private static double[] Ours(TestFunction function, int seed, string keys)
    {
        var space = function.Domain.Select((ends, axis) => $"f.x{axis}: {{uniform: [{ends.Low}, {ends.High}]}}");
        var text = $"{{space: {{{string.Join(", ", space)}}}, trials: {TrialCounts[^1]}, seed: {seed}, {keys}}}";
        var sampler = new Sampler(SearchSettings.Parse(Yaml.Parse(text)));
        var points = new List<double[]>();
        var values = new double[TrialCounts[^1]];
        for (var trial = 0; trial < values.Length; trial++)
        {
            points.Add(sampler.Next(points, [.. values.Take(sampler.ScoresNeededFor(trial)).Select(value => -value)]));
            values[trial] = function.At(points[^1]);
        }

        return values;
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
