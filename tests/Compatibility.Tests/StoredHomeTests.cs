using System.IO.Compression;
using System.Text.Json.Nodes;

namespace SpdBench.Compatibility.Tests;

/// <summary>
/// Each <c>home-VERSION.zip</c> is a home as that release left it, beside the files that it was made from: a finished sweep with a failed run,
/// a sweep with a checkpoint, a user's table and a token.
/// </summary>
public sealed class StoredHomeTests : IDisposable
{
    private readonly Product _product = new();

    public static TheoryData<string> Homes => [.. Directory.GetFiles(Snapshot.PathOf(""), "home-*.zip").Select(Path.GetFileNameWithoutExtension)];

    public void Dispose() => _product.Dispose();

    [Theory]
    [MemberData(nameof(Homes))]
    public async Task A_stored_home_opens_whole_and_its_work_is_not_done_again(string home)
    {
        await ZipFile.ExtractToDirectoryAsync(Snapshot.PathOf($"{home}.zip"), _product.Folder);
        var server = await _product.ServeAsync("--slots", "0");
        List<string> routes = ["datasets", "tokens", "papers/mine"];
        foreach (var sweep in (await server.GetAsync("sweeps"))["items"].AsArray())
        {
            routes.AddRange($"sweeps/{sweep["id"]}/source", $"sweeps/{sweep["id"]}/report");
        }

        routes.AddRange((await server.GetAsync("runs"))["items"].AsArray().Select(listing => $"runs/{listing["run"]["id"]}"));
        var answers = await Task.WhenAll(routes.Select(async route => Values(route, await server.GetAsync(route))));
        Snapshot.Holds($"{home}.txt", answers.SelectMany(values => values), complete: false);
        server.Process.Signal("TERM");
        await server.Process.FinishAsync();

        var finished = (await _product.RunAsync("run", "finished.yaml", "--json")).Expect(1).Json;
        Assert.All(finished["runs"].AsArray(), run => Assert.True((bool)run["reused"]));
        var resumed = (await _product.RunAsync("run", "interrupted.yaml", "--json")).Expect(0).Json;
        Assert.Equal(2, (int)resumed["runs"][0]["attempts"]);
    }

    /// <summary>The dump is of a server of that release after the same finished sweep, whose report is beside it.</summary>
    [Fact]
    public async Task A_stored_database_opens_whole_and_its_work_is_not_done_again()
    {
        await ZipFile.ExtractToDirectoryAsync(Snapshot.PathOf("postgres-0.1.0.zip"), _product.Folder);
        await using var postgres = new Postgres();
        var database = await postgres.NewDatabaseAsync();
        await Postgres.ExecuteAsync(database, await File.ReadAllTextAsync(Path.Combine(_product.Folder, "dump.sql")));
        var before = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(_product.Folder, "report.json")));
        var server = await _product.ServeAsync("--slots", "0", "--database", database);

        var after = await server.GetAsync($"sweeps/{before["id"]}/report");
        var again = (await _product.RunAsync("run", "finished.yaml", "--json", "--server", server.Url.ToString())).Expect(1).Json;
        var repeated = await _product.RunAsync("submit", "finished.yaml", "--idempotency-key", "first", "--server", server.Url.ToString());

        Assert.Empty(Values("/report", before).Except(Values("/report", after)));
        Assert.All(again["runs"].AsArray(), run => Assert.True((bool)run["reused"]));
        Assert.Equal((string)before["id"], repeated.Expect(0).Output.Trim());
    }

    /// <summary>Statistics are computed afresh, and their last digits may differ from one machine's mathematics library to another's.</summary>
    private static IEnumerable<string> Values(string path, JsonNode node) => node switch
    {
        JsonObject map => map.SelectMany(entry => Values($"{path}.{entry.Key}", entry.Value)),
        JsonArray list when list.Any(item => item is JsonObject) => list.Take(20).SelectMany((item, index) => Values($"{path}[{index}]", item)).Append($"{path} has {list.Count}"),

        // A reason may go on to say more than it did.
        JsonValue value when path.EndsWith(".reason", StringComparison.Ordinal) => [$"{path} {JsonValue.Create(((string)value).Split("; ")[0]).ToJsonString()}"],
        JsonValue value when path.Contains("/report.rows") && value.TryGetValue<double>(out var number) => [$"{path} {number:G10}"],
        _ => [$"{path} {node?.ToJsonString() ?? "null"}"],
    };
}
