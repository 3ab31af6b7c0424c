using System.Diagnostics;

namespace SpdBench.Browser.Tests;

public class ProxyTests(Chromium chromium)
{
    private static readonly string Nginx = $"{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin".Split(':')
        .Select(folder => Path.Combine(folder, "nginx"))
        .FirstOrDefault(File.Exists);

    /// <summary>
    /// The shipped configuration, but that a page and its live connection go to different servers while both are up.
    /// </summary>
    [Fact]
    public async Task Pages_work_through_nginx_over_two_servers_and_outlive_one()
    {
        Assert.SkipWhen(Nginx is null, "Needs nginx.");
        await using var postgres = new Postgres();
        using var product = new Product();
        var database = await postgres.NewDatabaseAsync();
        var servers = await Task.WhenAll(
            product.ServeAsync("--slots", "0", "--database", database, "--home", "first"),
            product.ServeAsync("--slots", "0", "--database", database, "--home", "second"));
        var address = $"127.0.0.1:{LocalPostgres.FreePort()}";
        var site = (await File.ReadAllTextAsync(Repository.File("deploy/nginx.conf")))
            .Replace("127.0.0.1:8080", address)
            .Replace("127.0.0.1:5080", servers[0].Url.Authority)
            .Replace("127.0.0.1:5081", servers[1].Url.Authority)
            .Replace("proxy_pass http://spdbench;", "proxy_pass http://$pool;");
        string[] spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        var configuration = product.Write("nginx.conf", $$"""
            daemon off; master_process off; pid nginx.pid; events {}
            http {
                access_log off;
                {{string.Concat(spools.Select(kind => $"{kind}_temp_path {kind};"))}}
                upstream live { server {{servers[1].Url.Authority}}; server {{servers[0].Url.Authority}} backup; }
                upstream pages { server {{servers[0].Url.Authority}}; }
                map $uri $pool { ~^/_blazor live; ~^/api spdbench; default pages; }
                {{site}}
            }
            """);
        using var nginx = new ChildProcess(
            new ProcessStartInfo(Nginx, ["-p", product.Folder, "-c", configuration, "-e", "stderr"]));
        await Eventually.TrueAsync(
            () => Task.FromResult(File.Exists(Path.Combine(product.Folder, "nginx.pid"))), () => $"{nginx}");
        var proxy = new Server(nginx, new Uri($"http://{address}"), "");
        await using var visit = await chromium.VisitAsync(proxy.Url);
        var state = visit.Page.Locator(".heading .badge");

        await visit.OpenAsync("/");
        await visit.Button("Run the quickstart").ClickAsync();
        await visit.Button("Pause").ClickAsync();
        await Expect(state).ToHaveTextAsync("paused");
        Assert.Contains("was submitted", servers[1].Process.Errors);
        Assert.Empty(visit.Faults);

        // An open page reloads itself when its server goes, which would abort our own visit.
        var sweepPage = visit.Page.Url;
        await visit.Page.GotoAsync("about:blank");
        servers[1].Process.Signal("TERM");
        await servers[1].Process.FinishAsync();
        await visit.OpenAsync(sweepPage);
        await visit.Button("Cancel").ClickAsync();
        await Expect(state).ToHaveTextAsync("cancelled");
        Assert.Equal("cancelled", (string)(await proxy.GetAsync("sweeps"))["items"][0]["state"]);
    }
}
