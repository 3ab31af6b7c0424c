using SpdBench.Exports.Drawing;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Exports.Plots;

/// <summary>A night's scored and predicted sleep stages, one over the other.</summary>
public static class HypnogramPlot
{
    /// <summary>The recordings that have one; none unless the samples are sleep epochs.</summary>
    public static IReadOnlyList<string> Recordings(TestPredictions? test) => [.. test?.Recordings?.Distinct() ?? []];

    public static Plot Of(TestPredictions test, string recording)
    {
        var samples = Enumerable.Range(0, test.Truth.Length)
            .Where(i => test.Recordings![i] == recording)
            .OrderBy(i => test.Rows[i])
            .ToList();
        var stages = Enumerable.Range(0, test.Classes.Count).OrderBy(c => Depth(test.Classes[c])).ToList();
        var names = stages.ConvertAll(c => test.Classes[c]);
        var chart = new Chart(
            $"Hypnogram of {recording}",
            Axis.Covering("Epoch", [0, samples.Count], tight: true),
            [.. names, "", .. names, "Differs"],
            19,
            1040);
        IEnumerable<(double, double)> Steps(double[] stage, int firstRow) => chart.Map(
            Stretches(samples.ConvertAll(i => stages.IndexOf((int)stage[i]))).SelectMany(
                run => new (double, double)[] { (run.Start, firstRow + run.Value), (run.End, firstRow + run.Value) }));

        var scored = Style.Paper with { Dashes = null };
        var predicted = Style.Ours;
        chart.Begin(0);
        chart.Canvas.Curve(Steps(test.Truth, 0), scored.Colour, 1.4);
        chart.Begin(1);
        chart.Canvas.Curve(Steps(test.Predicted, stages.Count + 1), predicted.Colour, 1.4);
        chart.Canvas.Series = null;
        var wrong = samples.ConvertAll(i => test.Truth[i] == test.Predicted[i] ? 0 : 1);
        foreach (var (start, end, _) in Stretches(wrong).Where(run => run.Value == 1))
        {
            var mistake = chart.Canvas.Box(
                chart.X(start),
                chart.Y((2 * stages.Count) + 1) - 5,
                Math.Max(1, chart.X(end) - chart.X(start)),
                10,
                Canvas.Ink,
                0.7);
            var truth = test.Classes[(int)test.Truth[samples[start]]];
            var guess = test.Classes[(int)test.Predicted[samples[start]]];
            Canvas.Explain(mistake, $"Epochs {start + 1} to {end} differ, starting with {truth} taken for {guess}");
        }

        chart.Legend([("Scored (above)", 0, scored), ("Predicted (below)", 1, predicted)], lines: true);
        return new(
            $"hypnogram-{Plot.Slug(recording)}",
            chart.Title,
            $"The two agree on {100 * (1 - wrong.Average()):0.0}% of the {samples.Count} epochs that were tested.",
            chart.Canvas);
    }

    /// <summary>Sleep physicians draw wake at the top, then REM, then the deepening stages.</summary>
    private static int Depth(string stage) =>
        stage.ToUpperInvariant() switch { "W" or "WAKE" or "AWAKE" => 0, "R" or "REM" => 1, _ => 2 };

    private static IEnumerable<(int Start, int End, int Value)> Stretches(List<int> values)
    {
        for (int start = 0, end = 1; start < values.Count; end++)
        {
            if (end == values.Count || values[end] != values[start])
            {
                yield return (start, end, values[start]);
                start = end;
            }
        }
    }
}
