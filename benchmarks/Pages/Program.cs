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
      - {name: D, source: synthetic/spd, generator: {seed: 4, samples: 300, classes: 4, channels: 4}}
    protocol: {kind: kfold, folds: 5}
    seeds: {from: 0, count: 500}
    metrics: [accuracy, macro_f1]
    configs:
      - {name: "net-{spdnet.epochs}", pipeline: [spdnet], grid: {spdnet.epochs: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}}
    """;

await using var postgres = new Postgres();
using var product = new Product();
var connection = await postgres.NewDatabaseAsync();
var server = await product.ServeAsync("--database", connection, "--slots", "0");
await server.PostAsync("papers?id=published&n=10", "Method,A,B,C,D\n" + string.Concat(Enumerable.Range(1, 10).Select(i => $"net-{i},70 (1),71 (1),72 (1),73 (1)\n")), "text/csv");
var id = await server.SubmitAsync(Sweep);
using var results = new Results(new Home(product.Home), connection);
var run = "";
for (var batch = 0; batch < 99; batch++)
{
    run = (await results.FinishAsync(id, 1000))[0];
}

await Postgres.ExecuteAsync(connection, "VACUUM ANALYZE");
string[] pages =
[
    "/", $"/sweeps/{id}", $"/sweeps/{id}?view=curves", $"/sweeps/{id}?view=errors", "/compare", "/runs", "/runs?sort=-score&page=2000", "/runs?sort=-finished",
    "/runs?search=net-7&state=succeeded&sort=seconds", $"/runs/{run}", "/papers", "/papers/published", "/datasets", "/workers", "/new",
];
Console.WriteLine($"{"ms",-56} {"first",6} {"median",6} {"p95",6}");
var worst = 0.0;
foreach (var page in pages)
{
    var first = await TimeAsync(page);
    var times = new List<double>();
    while (times.Count < Requests)
    {
        await results.FinishAsync(id, 1);
        times.Add(await TimeAsync(page));
    }

    times.Sort();
    var p95 = times[(int)Math.Ceiling(0.95 * Requests) - 1];
    worst = Math.Max(worst, p95);
    Console.WriteLine($"{page,-56} {first,6:0} {times[Requests / 2],6:0} {p95,6:0}");
}

Console.WriteLine($"The slowest p95 is {worst / LimitMilliseconds:0.00} of the {LimitMilliseconds} ms allowed.");
return worst <= LimitMilliseconds ? 0 : 1;

async Task<double> TimeAsync(string page)
{
    var start = Stopwatch.GetTimestamp();
    var html = await server.Http.GetStringAsync(page);
    var elapsed = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    return html.Contains("mud-alert-text-error", StringComparison.Ordinal) ? throw new InvalidOperationException($"{page} shows an error in place of its data.") : elapsed;
}
