using Microsoft.Extensions.DependencyInjection;
using SpdBench.Storage;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Benchmarks.Pages;

/// <summary>Ends queued runs through the real ledger, with made-up predictions and curves of a small EEG study's size.</summary>
internal sealed class Results(Home home, string connection) : IDisposable
{
    private const int Samples = 60;
    private const int Classes = 4;
    private const int Epochs = 40;

    private readonly ServiceProvider _storage =
        new ServiceCollection().AddStorage(home, home.OpenDatabase(connection)).BuildServiceProvider();

    private readonly Outcome[] _variants = [.. Enumerable.Range(0, 500).Select(Invent)];
    private readonly Random _random = new(0);

    /// <summary>Ends the next runs of a sweep's queue, and gives their ids.</summary>
    public async Task<List<string>> FinishAsync(string sweep, int count)
    {
        var ledger = _storage.GetRequiredService<RunLedger>();
        var ids = (await ledger.PeekAsync(sweep, count)).ConvertAll(run => run.RunId);
        await ledger.ExchangeAsync([], ids.ConvertAll(id => new Claim(id, sweep, "benchmark", "benchmark")));
        await ledger.ExchangeAsync(ids.ConvertAll(id => _variants[_random.Next(_variants.Length)] with { RunId = id }), []);
        return ids;
    }

    public void Dispose() => _storage.Dispose();

    private static Outcome Invent(int seed)
    {
        var random = new Random(seed);
        var weights = Enumerable.Range(0, Samples).Select(i => Enumerable.Range(0, Classes).Select(c => random.NextDouble() + (c == i % Classes ? 0.5 : 0)).ToArray()).ToArray();
        var predictions = new TestPredictions
        {
            Rows = [.. Enumerable.Range(0, Samples)],
            Classes = [.. Enumerable.Range(0, Classes).Select(c => $"{c}")],
            Truth = [.. Enumerable.Range(0, Samples).Select(i => (double)(i % Classes))],
            Predicted = [.. weights.Select(row => (double)Array.IndexOf(row, row.Max()))],
            Probabilities = [.. weights.SelectMany(row => row.Select(weight => weight / row.Sum()))],
        };
        var curve = Enumerable.Range(1, Epochs).Select(epoch => new CurvePoint(epoch, 0.05, new Dictionary<string, double> { ["train_loss"] = (1 + random.NextDouble()) / epoch }));
        return new("", 1, Ending.Succeeded)
        {
            Result = new(Scores.All(predictions, seed), 2 + random.NextDouble(), 0.05, []),
            Detail = PackedDetail.Pack(new() { Predictions = predictions, Curve = [.. curve] }),
        };
    }
}
