using SpdBench.Exports.Plots;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>The pages' addresses.</summary>
internal static class Links
{
    public static string Sweep(
        string id,
        string? dataset = null,
        string? metric = null) => $"sweeps/{id}{Query(("dataset", dataset), ("metric", metric))}";

    public static string Run(string id, string? sweep) => $"runs/{id}{Query(("sweep", sweep))}";

    public static string Runs(string sweep, string? dataset = null, string? config = null, string? state = null) =>
        $"runs{Query(("sweep", sweep), ("dataset", dataset), ("config", config), ("state", state))}";

    /// <summary>A point of one run leads to that run, and any other to the list of its runs.</summary>
    public static RunLinks RunsBehind(string sweep, string dataset) => (config, point) => point?.RunId is { } run
        ? Run(run, sweep)
        : $"runs{Query(("sweep", sweep), ("dataset", dataset), ("config", config), ("subject", point?.Subject))}";

    public static string Dataset(string hash) => $"datasets/{hash}";

    /// <param name="sweep">Chooses the protocol that this sweep used.</param>
    public static string Leaderboard(string hash, string? metric = null, string? sweep = null) =>
        $"datasets/{hash}{Query(("view", "leaderboard"), ("metric", metric), ("sweep", sweep))}";

    public static string Paper(string id) => $"papers/{Uri.EscapeDataString(id)}";

    public static string Export(string id, string format) => $"api/v1/sweeps/{id}/export{Query(("format", format))}";

    private static string Query(params (string Key, string? Value)[] keys) =>
        QueryString.Create(keys.Where(key => key.Value is not null).Select(key => KeyValuePair.Create(key.Key, key.Value)))
            .ToString();
}
