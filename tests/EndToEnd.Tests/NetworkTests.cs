namespace SpdBench.EndToEnd.Tests;

public sealed class NetworkTests : IDisposable
{
    private static readonly string Example = Repository.File("examples/network.yaml");

    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task A_dry_run_prints_each_layer() =>
        Assert.Matches(@"\n  logeig_1 +symmetric +8 × 8 +0\n", (await _product.RunAsync("run", Example, "--dry-run")).Expect(0).Output);

    [Fact]
    public async Task A_server_checks_and_runs_networks_on_two_threads_without_loading_libtorch_itself()
    {
        var server = await _product.ServeAsync("--slots", "2");
        var sweep = (await File.ReadAllTextAsync(Example)).Replace("epochs: 30", "epochs: 2") + "resources: {cpus: 2}\n";

        var report = await server.FinishAsync(await server.SubmitAsync(sweep));

        Assert.Equal(["succeeded", "succeeded", "succeeded"], report.Runs().Select(run => (string)run["state"]));
        Assert.DoesNotContain("libtorch", await File.ReadAllTextAsync($"/proc/{server.Process.Id}/maps"));
    }

    [Fact]
    public async Task The_doctor_checks_a_device_and_says_when_there_is_none()
    {
        var findings = (await _product.RunAsync("doctor", "--device", "cpu", "--json")).Expect(0).Json.AsArray();
        Assert.Contains(findings, finding => ((string)finding["detail"]).StartsWith("all 33 cases", StringComparison.Ordinal));
        Assert.Contains("'cuda:99' was asked for", (await _product.RunAsync("doctor", "--device", "cuda:99")).Expect(1).Output);
    }
}
