namespace SpdBench.Browser.Tests;

public class DoubtTests(Chromium chromium)
{
    [Fact]
    public async Task A_leak_and_a_wide_margin_show_on_every_page_that_has_the_score()
    {
        using var product = new Product();
        var data = Repository.File("tests/cases/results/subject-leak-default-kfold/data.npz");
        (await product.RunAsync("papers", "add", product.Write("mine.csv", "method,Patients\nLR,50 ± 1\n"), "--n", "10")).Expect(0);
        var sweep = product.Write("sweep.yaml", $$"""
            paper: mine
            margin: 100
            datasets: [{name: Patients, files: "{{data}}"}]
            protocol: kfold
            configs: [{name: LR, pipeline: [tangent_space, logistic_regression]}, {name: Chance, pipeline: [dummy]}]
            """);
        var report = (await product.RunAsync("run", sweep, "--json")).Expect(0).Json;
        await using var visit = await chromium.VisitAsync(await product.ServeAsync("--slots", "0"));

        (string Address, string Verdict)[] pages =
        [
            ("/", "1 reproduced (margin ±100 points, method not checked, leak)"),
            ($"/sweeps/{report["id"]}", "reproduced (margin ±100 points, method not checked, leak)"),
            ("/papers", "1 higher (method not checked, leak)"),
            ("/papers/mine", "higher (method not checked, leak)"),
            ("/compare", ""),
            ("/runs", ""),
            ($"/runs/{report["runs"][0]["id"]}", ""),
        ];
        foreach (var (address, verdict) in pages)
        {
            await visit.OpenAsync(address);
            await Expect(visit.Main).ToContainTextAsync(new System.Text.RegularExpressions.Regex("leak.subject"));
            await Expect(visit.Main).ToContainTextAsync(verdict);
            await visit.AuditAsync();
        }
    }
}
