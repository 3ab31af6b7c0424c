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

    public static string Paper(string id) => $"papers/{Uri.EscapeDataString(id)}";

    public static string Export(string id, string format) => $"api/v1/sweeps/{id}/export{Query(("format", format))}";

    private static string Query(params (string Key, string? Value)[] keys) =>
        QueryString.Create(keys.Where(key => key.Value is not null).Select(key => KeyValuePair.Create(key.Key, key.Value)))
            .ToString();
}
