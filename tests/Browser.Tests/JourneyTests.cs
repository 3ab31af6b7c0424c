using System.Text;
using System.Text.RegularExpressions;

namespace SpdBench.Browser.Tests;

/// <summary>From an empty server to a verdict, through every page, each of which is audited on the way.</summary>
public class JourneyTests(Chromium chromium)
{
    private const string Awkward = "<b>=1+1 a_b%";

    [Fact]
    public async Task A_researcher_checks_a_published_table()
    {
        using var product = new Product();
        await using var visit = await chromium.VisitAsync(await product.ServeAsync("--slots", "1"));
        await visit.OpenAsync("/");
        await Expect(visit.Button("Run the quickstart")).ToBeVisibleAsync();

        await UploadDataAsync(visit);
        await ImportTableAsync(visit);
        await SubmitFromTheFormAsync(visit);
        await ReadVerdictsAsync(visit);
        await ExportAsync(visit);
        await LookCloserAsync(visit);
        await OpenARunAsync(visit);
        await SeeTheRestAsync(visit);
    }

    private static async Task UploadDataAsync(Visit visit)
    {
        await visit.Link("Data sets").ClickAsync();
        await visit.ChooseFileAsync("File", new FilePayload { Name = "small.npz", MimeType = "application/zip", Buffer = Samples.Npz() });
        await visit.Button("Upload").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("80 matrices of 6 × 6");
        await visit.AuditAsync();
    }

    private static async Task ImportTableAsync(Visit visit)
    {
        await visit.Link("Papers").ClickAsync();
        await visit.Link("Add a table").ClickAsync();
        await visit.TypeAsync("Paste the table", "Method\tsmall\nmdm\t99.0 ± 0.5\nChance\t0.5");
        await Expect(visit.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("line 3: 0.5 is ambiguous");

        // Folds with equal classes give a dummy exactly 50%.
        var table = $"Method;small\nmdm;99,0 (0,5)\n{Awkward};50,0 (0,5)\nTheirs;70,0 (1,0)\n";
        await visit.ChooseFileAsync("Or choose a CSV or xlsx file", new FilePayload { Name = "Smith 2025.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(table) });
        await visit.TypeAsync("Values behind each mean", "10");
        await Expect(visit.Main).ToContainTextAsync("± over 10 runs");
        await visit.AuditAsync();
        await visit.Button("Add this table").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("paper: smith-2025");
    }

    private static async Task SubmitFromTheFormAsync(Visit visit)
    {
        await visit.Link("New sweep").ClickAsync();
        await visit.Field("Paper").SelectOptionAsync("smith-2025");
        await visit.Page.GetByLabel("synthetic/spd", new() { Exact = true }).UncheckAsync();
        await visit.Page.GetByLabel("small", new() { Exact = true }).CheckAsync();
        await visit.TypeAsync("Seeds", "2");
        await AddConfigurationAsync(visit, 2, "dummy");
        await visit.TypeAsync("Name", Awkward);
        await AddConfigurationAsync(visit, 3, "spdnet");
        await visit.Page.Locator("summary", new() { HasText = "spdnet" }).ClickAsync();
        await visit.TypeAsync("epochs", "many");
        await Expect(visit.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("spdnet.epochs must be a number");
        await Expect(visit.Button("Submit")).ToBeDisabledAsync();
        await visit.TypeAsync("epochs", "5");
        await Expect(visit.Main).ToContainTextAsync("Valid: 30 runs.");
        await visit.AuditAsync();
        await visit.Button("Submit").ClickAsync();
    }

    private static async Task AddConfigurationAsync(Visit visit, int number, string step)
    {
        await visit.Button("Add a configuration").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync($"Configuration {number}");
        await visit.Field("Add a step").SelectOptionAsync(step);
    }

    private static async Task ReadVerdictsAsync(Visit visit)
    {
        await Expect(visit.Page.Locator(".heading")).ToContainTextAsync(new Regex(@"completed\s*30 of 30 runs"));
        await Expect(visit.Page.Locator(".comparison tbody th")).ToHaveTextAsync(["mdm", Awkward, "spdnet", "Theirs"]);
        await Expect(visit.Page.Locator(".comparison .verdict")).ToHaveTextAsync(["lower (method not checked)", "reproduced (method not checked)", "", "published only"]);
        await Expect(visit.Main).ToContainTextAsync("The paper's ranking of 2 methods held.");
        await visit.AuditAsync();
    }

    private static async Task ExportAsync(Visit visit)
    {
        await visit.Page.GetByText("Export", new() { Exact = true }).PressAsync("Enter");
        Assert.Contains(@"=1+1 a\_b\% & 50.00 $\pm$ 0.00 & 10 & 50.00 $\pm$ 0.50", Encoding.UTF8.GetString(await visit.DownloadAsync(visit.Link("LaTeX"))));
        await visit.Page.GetByText("Export", new() { Exact = true }).PressAsync("Enter");
        Assert.Contains("&lt;b&gt;=1+1", Encoding.UTF8.GetString(await visit.DownloadAsync(visit.Plot("comparison").GetByText("SVG"))));
        Assert.Equal("PNG", Encoding.ASCII.GetString(await visit.DownloadAsync(visit.Plot("time").GetByText("PNG")), 1, 3));
    }

    private static async Task LookCloserAsync(Visit visit)
    {
        await visit.Link("Learning curves").ClickAsync();
        await Expect(visit.Plot("curve-train-loss")).ToContainTextAsync("spdnet");
        await visit.Link("ROC and confusion").ClickAsync();
        await Expect(visit.Plot("confusion")).ToHaveCountAsync(3);
        await Expect(visit.Plot("roc")).ToContainTextAsync($"{Awkward} (0.500)");
        await visit.AuditAsync();
        await visit.Link("Significance").ClickAsync();
        await visit.Page.GetByTitle($"mdm against {Awkward}").ClickAsync();
        await Expect(visit.Plot("paired")).ToContainTextAsync($"mdm is better than {Awkward}");
        await Expect(visit.Main).ToContainTextAsync("Nadeau–Bengio");
        await visit.AuditAsync();
    }

    private static async Task OpenARunAsync(Visit visit)
    {
        await visit.Link("Runs").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("1–25 of 30");
        await visit.TypeAsync("Data set or configuration", "SPD");
        await Expect(visit.Page.Locator("tbody tr")).ToHaveCountAsync(10);
        await visit.OpenAsync(visit.Page.Url + "&sort=-seed");
        await Expect(visit.Page.Locator("tbody tr td:nth-child(5)")).ToHaveTextAsync(["1", "1", "1", "1", "1", "0", "0", "0", "0", "0"]);
        await visit.AuditAsync();
        await visit.Link("spdnet").First.ClickAsync();
        await Expect(visit.Plot("confusion")).ToContainTextAsync("16 predictions");
        await Expect(visit.Plot("curve-loss")).ToBeVisibleAsync();
        await visit.AuditAsync();
    }

    private static async Task SeeTheRestAsync(Visit visit)
    {
        foreach (var (link, text) in new[] { ("Overview", "1 reproduced"), ("Workers", "Last heartbeat"), ("Papers", "1 lower"), ("smith-2025", "50.00 ± 0.00 in") })
        {
            await visit.Link(link).ClickAsync();
            await Expect(visit.Main).ToContainTextAsync(text);
            await visit.AuditAsync();
        }

        await visit.Button("Switch between light and dark").ClickAsync();
        await visit.OpenAsync("/sweeps/nothing");
        await Expect(visit.Page.Locator("html")).ToHaveAttributeAsync("data-theme", "dark");
        await Expect(visit.Main).ToContainTextAsync("There is no sweep 'nothing'.");
    }
}
