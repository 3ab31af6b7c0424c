using System.Globalization;
using System.Text;
using SpdBench.Inputs;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Exports.Tables;

/// <summary>A CSV line for each test sample of each run that succeeded.</summary>
internal static class PredictionsExport
{
    private const int MaxBytes = 1 << 30;
    private const int RunsAtOnce = 200;

    public static async Task<byte[]> WriteAsync(SweepReport report, DetailLoader load)
    {
        // The runs of a permutation test have no row, and their truth is not the data's.
        var scored = report.Rows.Select(row => (row.Dataset, row.Config)).ToHashSet();
        var runs = report.Runs
            .Where(run => run.State == RunState.Succeeded && scored.Contains((run.Dataset, run.Config)))
            .ToList();
        var columns = await ScoreColumnsAsync(runs, load);
        var checks = CsvExport.ChecksOfRuns(report, check => check.Code);
        var saw = CsvExport.ExposureOfRuns(report);
        using var bytes = new MemoryStream();
        using var writer = new StreamWriter(bytes, new UTF8Encoding(false));
        writer.Write(CsvExport.Line(
        [
            "run", "dataset", "config", "seed", "fold", "unit", "held_out", "sample", "truth", "predicted", .. columns, "checks",
            "saw",
        ]));
        foreach (var some in runs.Chunk(RunsAtOnce))
        {
            var details = await load([.. some.Select(run => run.Id).Distinct()]);
            foreach (var run in some)
            {
                var test = details.GetValueOrDefault(run.Id)?.Predictions
                    ?? throw new InputException(
                        $"the predictions of {run.Config} on {run.Dataset} were too large to keep, so the file would not be whole.");
                Write(writer, run, test, columns, checks(run), saw(run));
                if (bytes.Length > MaxBytes)
                {
                    throw new InputException(
                        $"the predictions would take more than {MaxBytes >> 30} GB. Run a sweep of some of the configurations, which reuses their runs, and export that.");
                }
            }
        }

        writer.Flush();
        return bytes.ToArray();
    }

    /// <summary>From one run of each configuration, since its runs all give the same kind of scores.</summary>
    private static async Task<List<string>> ScoreColumnsAsync(List<RunRow> runs, DetailLoader load)
    {
        var columns = new List<string>();
        foreach (var some in runs.DistinctBy(run => (run.Dataset, run.Config)).Select(run => run.Id).Chunk(RunsAtOnce))
        {
            var details = await load(some);
            columns.AddRange(some.Select(id => details.GetValueOrDefault(id)?.Predictions)
                .OfType<TestPredictions>()
                .SelectMany(ColumnsOf)
                .Except(columns)
                .ToList());
        }

        return [.. columns.OrderBy(column => column.StartsWith("decision", StringComparison.Ordinal))];
    }

    private static IEnumerable<string> ColumnsOf(TestPredictions test) => test switch
    {
        { Probabilities: not null } => test.Classes.Select(name => $"probability:{name}"),
        { Decisions: not null } => test.Classes.Select(name => $"decision:{name}"),
        _ => [],
    };

    private static void Write(
        StreamWriter writer, RunRow run, TestPredictions test, List<string> columns, string checks, string? saw)
    {
        var own = ColumnsOf(test).Index().ToDictionary(column => column.Item, column => column.Index);
        var places = columns.ConvertAll(column => own.GetValueOrDefault(column, -1));
        var scores = test.Probabilities ?? test.Decisions;
        var names = test.Classes.Select(ClassCell).ToList();
        object Value(double value) => names.Count == 0 ? value : names[(int)value];
        foreach (var (sample, row) in test.Rows.Index())
        {
            var ofClasses = places.Select(place => place < 0 ? null : (object)scores![(sample * names.Count) + place]);
            writer.Write(CsvExport.Line(
                [
                    run.Id,
                    run.Dataset,
                    run.Config,
                    run.Seed,
                    run.Fold,
                    run.Unit,
                    run.HeldOut,
                    row,
                    Value(test.Truth[sample]),
                    Value(test.Predicted[sample]),
                    .. ofClasses,
                    checks,
                    saw,
                ]));
        }
    }

    /// <summary>A class such as -1 is a number, and needs no guard against being run as a formula.</summary>
    private static object ClassCell(string name) =>
        double.TryParse(name, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            && number.ToString(CultureInfo.InvariantCulture) == name ? number : name;
}
