using SpdBench.Harness;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>Submits runs that take no time, each with a new seed.</summary>
internal sealed class TrivialSweeps(Server server)
{
    private int _nextSeed;

    public Task<string> SubmitAsync(int runs, string more = "")
    {
        var first = _nextSeed;
        _nextSeed += runs;
        return server.SubmitAsync($$"""
            datasets: [{source: synthetic/spd, generator: {samples: 20, classes: 2, channels: 2} }]
            seeds: {from: {{first}}, count: {{runs}} }
            configs: [pipeline: [dummy]]
            {{more}}
            """);
    }

    public async Task CompleteAsync(int runs) =>
        await server.UntilAsync(await SubmitAsync(runs), status => (int)status["succeeded"]! == runs, 600);
}
