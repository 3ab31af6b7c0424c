using System.Diagnostics;
using SpdBench.Benchmarks.Pages;
using SpdBench.Harness;
using SpdBench.Storage;

// Times whole pages, queried and rendered, from a real server with 100,000 runs in PostgreSQL.
// They are all in one sweep, the hardest case, and a run ends before each request, so that no report is served ready-made.
const int Requests = 40;
const double LimitMilliseconds = 300;
const string Sweep = """
    name: Large
    paper: published
    datasets:
      - {name: A, source: synthetic/spd, generator: {seed: 1, samples: 300, classes: 4, channels: 4}}
      - {name: B, source: synthetic/spd, generator: {seed: 2, samples: 300, classes: 4, channels: 4}}
      - {name: C, source: synthetic/spd, generator: {seed: 3, samples: 300, classes: 4, channels: 4}}
      - name: D
        source: synthetic/spd
        generator: {seed: 4, samples: 300, classes: 4, channels: 4, subjects: 5}
        protocol: {kind: leave_one_out}
    protocol: {kind: kfold, folds: 5}
    seeds: {from: 0, count: 500}
    metrics: [accuracy, macro_f1]
    configs:
      - {name: "net-{spdnet.epochs}", pipeline: [spdnet], grid: {spdnet.epochs: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}}
    """;

// Data of the size of a real study, for their own pages.
const string Studies = """
    datasets:
      - {name: Signals, source: synthetic/motor-imagery, generator: {samples: 1500, channels: 22, subjects: 9}}
      - {name: Matrices, source: synthetic/spd, generator: {samples: 1200, classes: 45, channels: 63}}
    configs: [{pipeline: [dummy]}]
    """;

await using var postgres = new Postgres();
using var product = new Product();
var connection = await postgres.NewDatabaseAsync();
var server = await product.ServeAsync("--database", connection, "--slots", "0");
await server.PostAsync("papers?id=published&n=10", "Method,A,B,C,D\n" + string.Concat(Enumerable.Range(1, 10).Select(i => $"net-{i},70 (1),71 (1),72 (1),73 (1)\n")), "text/csv");
await server.PostAsync("sweeps/validate", Studies);
var id = await server.SubmitAsync(Sweep);
using var results = new Results(new Home(product.Home), connection);
var run = "";
for (var batch = 0; batch < 98; batch++)
{
    run = (await results.FinishAsync(id, 1000))[0];
}

await Postgres.ExecuteAsync(connection, "VACUUM ANALYZE");
(string Address, string Text)[] pages =
[
    ("/", "Large"),
    ($"/sweeps/{id}", "data-plot=\"comparison"),
    ($"/sweeps/{id}?view=subjects&dataset=D", "data-plot=\"subjects"),
    ($"/sweeps/{id}?view=curves", "data-plot=\"curve"),
    ($"/sweeps/{id}?view=errors", "data-plot=\"confusion"),
    ("/compare", "data-plot=\"paired"),
    ("/runs", "net-"),
    ("/runs?sort=-score&page=2000", "net-"),
    ("/runs?sort=-finished", "net-"),
    ("/runs?search=net-7&state=succeeded&sort=seconds", "net-7"),
    ($"/runs?sweep={id}&dataset=D&config=net-7&subject=3", "succeeded"),
    ($"/runs/{run}", "Provenance"),
    ("/papers", "liebn-2024"),
    ("/papers/published", "net-10"),
    ("/papers/liebn-2024?cell=0", "spdnet"),
    ("/datasets", "Matrices"),
    ("/datasets/A?view=leaderboard", "net-10"),
    ("/datasets/Signals", "data-plot=\"power"),
    ("/datasets/Signals?view=signals", "data-plot=\"spectra"),
    ("/datasets/Signals?view=map", "data-plot=\"map-subject"),
    ("/datasets/Matrices?view=means&show=difference", "data-plot=\"mean"),
    ("/workers", "No worker"),
    ("/new", "Sweep file"),
    ($"/new?from={id}", "spdnet.epochs"),
    ("/import", "Paste the table"),
];

// The server's own processor time, without PostgreSQL's, still means something on a machine that is busy.
using var serving = Process.GetProcessById(server.Process.Id);
Console.WriteLine($"{"ms",-60} {"first",6} {"median",6} {"p95",6} {"CPU p95",8}");
var worst = 0.0;
foreach (var (page, text) in pages)
{
    // A data set's samples are read in the background, while its page says so.
    var start = Stopwatch.GetTimestamp();
    async Task<bool> ShowsDataAsync() =>
        (await server.Http.GetStringAsync(page)).Contains(text, StringComparison.Ordinal);
    await Eventually.TrueAsync(ShowsDataAsync, () => $"{text} on {page}");
    var first = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    var times = new List<double>();
    var processorTimes = new List<double>();
    while (times.Count < Requests)
    {
        await results.FinishAsync(id, 1);
        var used = serving.TotalProcessorTime;
        times.Add(await TimeAsync(page, text));
        processorTimes.Add((serving.TotalProcessorTime - used).TotalMilliseconds);
    }

    var p95 = Quantile(times, 0.95);
    worst = Math.Max(worst, p95);
    Console.WriteLine(
        $"{page,-60} {first,6:0} {Quantile(times, 0.5),6:0} {p95,6:0} {Quantile(processorTimes, 0.95),8:0}");
}

Console.WriteLine($"The slowest p95 is {worst / LimitMilliseconds:0.00} of the {LimitMilliseconds} ms allowed.");
return worst <= LimitMilliseconds ? 0 : 1;

static double Quantile(List<double> values, double share) =>
    values.Order().ElementAt((int)Math.Ceiling(share * values.Count) - 1);

async Task<double> TimeAsync(string page, string text)
{
    var start = Stopwatch.GetTimestamp();
    var html = await server.Http.GetStringAsync(page);
    var elapsed = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    return html.Contains(text, StringComparison.Ordinal)
        ? elapsed
        : throw new InvalidOperationException($"{page} does not show its data.");
}
