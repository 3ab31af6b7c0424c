using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;

namespace SpdBench.EndToEnd.Tests;

public sealed partial class SecurityTests : IDisposable
{
    private static readonly string[] Roles = ["read", "submit", "admin"];

    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Theory]
    [InlineData("serve --urls http://0.0.0.0:0", "needs authentication")]
    [InlineData("serve --urls http://127.0.0.1:0;http://*:0", "needs authentication")]
    [InlineData("serve --allowed-hosts bench.example.test", "needs authentication")]
    [InlineData("serve --auth --address 192.0.2.1", "mutual TLS")]
    [InlineData("serve --auth --address 0.0.0.0 --advertise 127.0.0.1", "mutual TLS")]
    public async Task Off_loopback_a_server_refuses_to_start_without_authentication(string command, string expected) =>
        Assert.Contains(expected, (await _product.RunAsync(command.Split(' '))).Expect(2).Errors);

    [Fact]
    public async Task Every_route_refuses_a_caller_with_no_token_or_too_weak_a_one()
    {
        var secrets = new Dictionary<string, string>();
        foreach (var role in Roles.Append("revoked"))
        {
            secrets[role] = (await _product.RunAsync("tokens", "create", role, "--role", role == "revoked" ? "admin" : role)).Expect(0).Output.Trim();
        }

        var server = await _product.ServeAsync("--auth", "--slots", "0");
        async Task<HttpStatusCode> SendAsync(string method, string path, string secret) => (await server.Http.SendAsync(new(new(method), path)
        {
            Content = method == "GET" ? null : new StringContent("{}", null, "application/json"),
            Headers = { Authorization = secret is null ? null : new("Bearer", secret) },
        })).StatusCode;

        Assert.Equal(HttpStatusCode.OK, await SendAsync("GET", "sweeps", secrets["revoked"]));
        (await _product.RunAsync("tokens", "revoke", (string)(await _product.RunAsync("tokens", "--json")).Json[3]["id"])).Expect(0);
        Assert.Contains("SPDBENCH_TOKEN", (await _product.RunAsync("status")).Expect(2).Errors);

        server.Http.DefaultRequestHeaders.Authorization = new("Bearer", secrets["read"]);
        var described = (await server.GetAsync("/openapi/v1.json"))["paths"].AsObject()
            .SelectMany(path => path.Value.AsObject().Select(method => (Method: method.Key.ToUpperInvariant(), Path: path.Key))).ToList();
        server.Http.DefaultRequestHeaders.Authorization = null;
        var pages = Directory.GetFiles(Repository.File("src/Dashboard"), "*.razor", SearchOption.AllDirectories)
            .SelectMany(file => PageRoute.Matches(File.ReadAllText(file))).Select(match => match.Groups[1].Value).Where(path => path != "/sign-in").ToList();
        Assert.True(described.Count > 25 && pages.Count > 0);

        string[] others = ["/metrics", "/openapi/v1.json", "/api/reference/", .. pages];
        foreach (var (method, template) in described.Concat(others.Select(path => ("GET", path))).Append(("POST", "/_blazor/negotiate")))
        {
            var path = Parameter.Replace(template, "x");
            foreach (var secret in new[] { null, "spd_wrong", secrets["revoked"] })
            {
                Assert.Equal((method, path, HttpStatusCode.Unauthorized), (method, path, await SendAsync(method, path, secret)));
            }

            var isForAdmins = path.Contains("/tokens")
                || method == "DELETE"
                || path.Split('/')[^1] is "replace" or "gc" or "move" or "check";
            var needed = isForAdmins ? 2 : method != "GET" && path.StartsWith("/api", StringComparison.Ordinal) ? 1 : 0;
            foreach (var (level, role) in Roles.Index())
            {
                var status = await SendAsync(method, path, secrets[role]);
                Assert.True(level < needed ? status == HttpStatusCode.Forbidden : status is not (HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden or >= HttpStatusCode.InternalServerError), $"{role}: {method} {path} gave {status}");
            }
        }

        Assert.Equal(HttpStatusCode.OK, await SendAsync("GET", "/healthz", null));
    }

    [Fact]
    public async Task Orleans_ports_take_only_the_clusters_certificates_and_each_only_its_own_kind()
    {
        (await _product.RunAsync("certificates", "ours")).Expect(0);
        (await _product.RunAsync("certificates", "theirs")).Expect(0);
        var (silo, gateway) = (LocalPostgres.FreePort(), LocalPostgres.FreePort());
        var server = await _product.ServeAsync("--slots", "0", "--certificates", "ours", "--silo-port", $"{silo}", "--gateway-port", $"{gateway}");

        (int Port, string Certificate, bool Greeted)[] cases =
        [
            (gateway, "ours/worker", true), (gateway, "theirs/worker", false), (gateway, null, false),
            (silo, "ours/server", true), (silo, "ours/worker", false), (silo, "theirs/server", false), (silo, null, false),
        ];
        foreach (var (port, certificate, greeted) in cases)
        {
            Assert.Equal((port, certificate, greeted), (port, certificate, await IsAdmittedAsync(port, certificate, patience: greeted ? 2 : 30)));
        }

        var plain = _product.StartWorker("plain", server.Gateway);
        _product.StartWorker("trusted", server.Gateway, "--certificates", "ours");
        await server.FinishAsync(await server.SubmitAsync("{pipeline: [mdm]}", 1));
        await Eventually.TrueAsync(() => Task.FromResult(plain.Errors.Contains("No server answers")), () => $"a refusal: {plain}");
        Assert.Equal("trusted", (string)(await server.GetAsync("workers"))["items"].AsArray().Single()["worker"]["name"]);
    }

    [Fact]
    public async Task Requests_past_the_rate_limit_are_told_to_wait()
    {
        var server = await _product.ServeAsync("--slots", "0", "--rate-limit", "1");
        var answers = await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => server.Http.GetAsync("papers/liebn-2024")));
        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.TooManyRequests], answers.Select(answer => answer.StatusCode).Distinct().Order());
        Assert.NotNull(answers.First(answer => !answer.IsSuccessStatusCode).Headers.RetryAfter);
    }

    [GeneratedRegex("@page \"([^\"]+)\"")]
    private static partial Regex PageRoute { get; }

    [GeneratedRegex(@"\{[^}]+\}")]
    private static partial Regex Parameter { get; }

    /// <summary>A port that admits a caller keeps the connection, or sends its greeting; one that refuses closes it.</summary>
    private async Task<bool> IsAdmittedAsync(int port, string certificate, int patience)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        var path = Path.Combine(_product.Folder, certificate ?? "");
        var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        trust.CustomTrustStore.Add(X509CertificateLoader.LoadCertificateFromFile(Path.Combine(_product.Folder, "ours", "ca.crt")));
        await using var tls = new SslStream(client.GetStream());
        try
        {
            await tls.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "spdbench",
                CertificateChainPolicy = trust,
                RemoteCertificateValidationCallback = (_, _, _, errors) => !errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors),
                LocalCertificateSelectionCallback = (_, _, _, _, _) => certificate is null ? null : X509Certificate2.CreateFromPemFile(path + ".crt", path + ".key"),
            });
            return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromSeconds(patience)) > 0;
        }
        catch (TimeoutException)
        {
            return true;
        }
        catch (Exception error) when (error is IOException or System.Security.Authentication.AuthenticationException)
        {
            return false;
        }
    }
}
