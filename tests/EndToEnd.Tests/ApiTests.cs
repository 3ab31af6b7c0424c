using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace SpdBench.EndToEnd.Tests;

public sealed class SharedServer : IAsyncLifetime
{
    public Product Product { get; } = new();

    public Server Server { get; private set; }

    public async ValueTask InitializeAsync() => Server = await Product.ServeAsync("--slots", "1");

    public ValueTask DisposeAsync()
    {
        Product.Dispose();
        return ValueTask.CompletedTask;
    }
}

public sealed class ApiTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private readonly Server _server = shared.Server;
    private readonly Product _product = shared.Product;

    [Fact]
    public async Task A_client_uploads_by_hash_submits_once_and_follows_the_events()
    {
        var data = Samples.Npz();
        var upload = await _server.Http.PutAsync($"datasets/{Convert.ToHexStringLower(SHA256.HashData(data))}?name=mine", new ByteArrayContent(data));
        Assert.Equal(80, (int)(await upload.Content.ReadFromJsonAsync<JsonNode>())["summary"]["samples"]);
        Assert.Contains("SHA-256", await ProblemAsync(HttpStatusCode.BadRequest, _server.Http.PutAsync($"datasets/{new string('0', 64)}?name=other", new ByteArrayContent(data))));

        Task<HttpResponseMessage> SubmitAsync(int seeds) => _server.Http.SendAsync(new(HttpMethod.Post, "sweeps")
        {
            Content = new StringContent(Samples.Text("source: mine", Samples.Net("net", 3), seeds)),
            Headers = { { "Idempotency-Key", "first" } },
        });
        var (created, repeated) = (await SubmitAsync(2), await SubmitAsync(2));
        Assert.Equal((HttpStatusCode.Created, HttpStatusCode.OK), (created.StatusCode, repeated.StatusCode));
        Assert.Contains("Idempotency-Key", await ProblemAsync(HttpStatusCode.Conflict, SubmitAsync(3)));

        var events = await _server.Http.GetStringAsync($"{created.Headers.Location}/events");
        Assert.Equal("completed", (string)JsonNode.Parse(events.Trim().Split("data: ")[^1])["state"]);
        var id = (string)(await repeated.Content.ReadFromJsonAsync<JsonNode>())["id"];
        var run = (await _server.GetAsync($"sweeps/{id}/report?offset=1&limit=1")).Runs().Single();
        var detail = (await _server.GetAsync($"runs/{run["id"]}"))["detail"];
        Assert.Equal((1, 20, 3, "cpu"), ((int)run["seed"], detail["predictions"]["truth"].AsArray().Count, detail["curve"].AsArray().Count, (string)detail["provenance"]["device"]));

        Assert.Contains("spdbench_queue_depth", await _server.Http.GetStringAsync("/metrics"));
        Assert.Equal("Healthy", await _server.Http.GetStringAsync("/readyz"));
        Assert.DoesNotContain("libtorch", await File.ReadAllTextAsync($"/proc/{_server.Process.Id}/maps"));
    }

    [Fact]
    public async Task Commands_on_the_servers_home_go_through_it()
    {
        var result = (await _product.RunAsync("run", _product.Sweep("{pipeline: [mdm]}", 2), "--json")).Expect(0);
        Assert.Contains($"Using the server at {_server.Url}", result.Errors);

        var remote = (await _product.RunAsync("run", "sweep.yaml", "--json", "--home", "elsewhere", "--server", _server.Url.ToString())).Expect(0).Json;
        Assert.Equal(result.Json.Results(), remote.Results());
        Assert.All(remote.Runs(), run => Assert.True((bool)run["reused"]));

        Directory.Delete(Path.Combine(_product.Home, "data"), recursive: true);
        (await _product.RunAsync("run", _product.Sweep("{pipeline: [mdm]}", 3), "--home", "elsewhere", "--server", _server.Url.ToString())).Expect(0);

        (await _product.RunAsync("papers", "add", _product.Write("table.csv", "method;small\nmdm;80,5 ± 1,5\n"), "--id", "mine", "--n", "5")).Expect(0);
        var against = (await _product.RunAsync("run", _product.Sweep("{pipeline: [mdm]}", 2, "paper: mine"))).Expect(0);
        Assert.Contains("80.50 ± 1.50", against.Output);
        Assert.Contains("\\toprule", (await _product.RunAsync("report", "--format", "latex")).Expect(0).Output);
        Assert.Contains("another server", (await _product.RunAsync("serve")).Expect(2).Errors);
    }

    [Theory]
    [InlineData("files: DATA", "{pipeline: [mdm]}")]
    [InlineData("source: fpha", "{pipeline: [mdm]}")]
    [InlineData("source: small", "{from_moabb: DATA}")]
    [InlineData("source: small, protocol: {kind: folds, file: DATA}", "{pipeline: [mdm]}")]
    public async Task The_server_opens_no_path_or_url_that_a_sweep_names(string data, string configs)
    {
        await _server.SubmitAsync("{pipeline: [dummy]}", 1);
        _product.Sweep("");
        var sweep = Samples.Text(data, configs).Replace("DATA", Path.Combine(_product.Folder, "data.npz"));
        Assert.Contains("a server never opens", await ProblemAsync(HttpStatusCode.BadRequest, _server.Http.PostAsync("sweeps", new StringContent(sweep))));
    }

    [Theory]
    [InlineData("GET", "sweeps/nothing/report", null, HttpStatusCode.NotFound)]
    [InlineData("GET", "nothing", null, HttpStatusCode.NotFound)]
    [InlineData("GET", "runs?limit=100000", null, HttpStatusCode.BadRequest)]
    [InlineData("GET", "runs?limit=many", null, HttpStatusCode.BadRequest)]
    [InlineData("GET", "runs?order=random", null, HttpStatusCode.BadRequest)]
    [InlineData("GET", "runs?search=%00", null, HttpStatusCode.BadRequest)]
    [InlineData("POST", "sweeps", "", HttpStatusCode.BadRequest)]
    [InlineData("POST", "sweeps", "{\"sweep\": null}", HttpStatusCode.BadRequest)]
    [InlineData("POST", "sweeps", "{\"sweep\": \"a: 1\", \"replacements\": [null]}", HttpStatusCode.BadRequest)]
    [InlineData("POST", "datasets?name=x", "not an archive", HttpStatusCode.BadRequest)]
    [InlineData("POST", "papers", "no table", HttpStatusCode.BadRequest)]
    [InlineData("POST", "tokens", "{\"name\": \"x\"}", HttpStatusCode.BadRequest)]
    public async Task Errors_are_problems(string method, string path, string body, HttpStatusCode expected) => Assert.DoesNotContain(
        _product.Folder,
        await ProblemAsync(expected, _server.Http.SendAsync(new(new(method), path) { Content = body is null ? null : new StringContent(body, null, "application/json") })));

    [Fact]
    public async Task A_body_past_its_limit_is_refused_unread() => await ProblemAsync(
        HttpStatusCode.RequestEntityTooLarge,
        _server.Http.SendAsync(new(HttpMethod.Post, "sweeps") { Content = new ByteArrayContent(new byte[(64 << 20) + 1]), Headers = { ExpectContinue = true } }));

    [Theory]
    [InlineData("Host", "example.test", HttpStatusCode.BadRequest)]
    [InlineData("Origin", "http://example.test", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    public async Task Foreign_hosts_and_origins_are_refused(string header, string value, HttpStatusCode expected) =>
        await ProblemAsync(expected, _server.Http.SendAsync(new(HttpMethod.Get, "sweeps") { Headers = { { header, value } } }));

    private static async Task<string> ProblemAsync(HttpStatusCode expected, Task<HttpResponseMessage> sending)
    {
        using var response = await sending;
        var text = await response.Content.ReadAsStringAsync();
        Assert.True((expected, "application/problem+json") == (response.StatusCode, response.Content.Headers.ContentType?.MediaType), $"{response.StatusCode} {text}");
        return (string)JsonNode.Parse(text)["detail"] ?? "";
    }
}
