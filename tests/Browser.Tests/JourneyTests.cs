using System.Text;
using System.Text.RegularExpressions;

namespace SpdBench.Browser.Tests;

/// <summary>From a file and a printed table to a verdict, through pages that are each audited on the way.</summary>
public class JourneyTests(Chromium chromium, Lab lab)
{
    private const string Awkward = "<b>=1+1 a_b%";

    [Fact]
    public async Task A_researcher_checks_a_published_table()
    {
        await using var visit = await chromium.VisitAsync(lab.Server.Url);
        await visit.OpenAsync("/datasets");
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
        await visit.Field("File").SetInputFilesAsync(
            new FilePayload { Name = "small.npz", MimeType = "application/zip", Buffer = Samples.Npz() });
        await Expect(visit.Button("Upload")).ToBeEnabledAsync();
        await visit.AuditAsync();
        await visit.Button("Upload").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("80 matrices of 6 × 6");
        await Expect(visit.Page.Locator("[data-checks]")).ToContainTextAsync("Nothing stands out.");
    }

    private static async Task ImportTableAsync(Visit visit)
    {
        await visit.Link("Papers").ClickAsync();
        await visit.Link("Add a table").ClickAsync();
        await visit.TypeAsync("Paste the table", "Method\tsmall\nmdm\t99.0 ± 0.5\nChance\t0.5");
        await Expect(visit.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("line 3: 0.5 is ambiguous");

        // Folds with equal classes give a dummy exactly 50%.
        var table = $"Method;small\nmdm;99,0 (0,5)\n{Awkward};50,0 (0,5)\nTheirs;70,0 (1,0)\n";
        await visit.Field("Or a CSV or xlsx file").SetInputFilesAsync(
            new FilePayload { Name = "Smith 2025.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(table) });
        await visit.TypeAsync("Values behind each mean", "10");
        await visit.ChooseAsync("The ± is", "A standard error");
        await Expect(visit.Main).ToContainTextAsync("± standard error over 10 runs");
        await Expect(visit.Main).ToContainTextAsync("99.00 ± 0.50 s.e.");
        await visit.ChooseAsync("The ± is", "A standard deviation");
        await Expect(visit.Main).ToContainTextAsync("± standard deviation over 10 runs");
        await visit.AuditAsync();
        await visit.Button("Add this table").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("paper: smith-2025");
    }

    private static async Task SubmitFromTheFormAsync(Visit visit)
    {
        await visit.Link("New sweep").ClickAsync();
        await visit.ChooseAsync("Paper", "smith-2025");
        await visit.Tick("synthetic/spd").ClickAsync();
        await visit.Tick("small").ClickAsync();
        await visit.TypeAsync("Seeds", "2");
        await AddConfigurationAsync(visit, 2, "dummy");
        await visit.TypeAsync("Name", Awkward);
        await AddConfigurationAsync(visit, 3, "spdnet");
        await visit.Page.Locator(".mud-expand-panel-header", new() { HasText = "spdnet" }).ClickAsync();
        await visit.TypeAsync("epochs", "many");
        await Expect(visit.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("spdnet.epochs must be a number");
        await visit.TypeAsync("epochs", "5");
        await Expect(visit.Main).ToContainTextAsync("Valid: 30 runs.");
        await visit.AuditAsync();
        await visit.Button("Submit").ClickAsync();
    }

    private static async Task AddConfigurationAsync(Visit visit, int number, string step)
    {
        await visit.Button("Add a configuration").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync($"Configuration {number}");
        await visit.ChooseAsync("Add a step", $"{step} (");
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
        await visit.Button("Export").PressAsync("Enter");
        var latex = await visit.DownloadAsync(visit.Page.GetByRole(AriaRole.Menuitem, new() { Name = "LaTeX" }));
        Assert.Contains(@"=1+1 a\_b\% & 50.00 $\pm$ 0.00 & 10 & 50.00 $\pm$ 0.50", Encoding.UTF8.GetString(latex));
        Assert.Contains("&lt;b&gt;=1+1", Encoding.UTF8.GetString(await visit.DownloadAsync(visit.Plot("comparison").GetByText("SVG"))));
        Assert.Equal("PNG", Encoding.ASCII.GetString(await visit.DownloadAsync(visit.Plot("time").GetByText("PNG")), 1, 3));
    }

    private static async Task LookCloserAsync(Visit visit)
    {
        await visit.Tab("Learning curves").PressAsync("Enter");
        await Expect(visit.Plot("curve-train-loss")).ToContainTextAsync("spdnet");
        await visit.Tab("ROC and confusion").ClickAsync();
        await Expect(visit.Plot("confusion")).ToHaveCountAsync(3);
        await Expect(visit.Plot("roc")).ToContainTextAsync($"{Awkward} (0.500)");
        await visit.AuditAsync();
        await visit.Link("Significance").ClickAsync();
        await visit.Page.GetByTitle($"mdm against {Awkward}").ClickAsync();
        await Expect(visit.Plot("paired")).ToContainTextAsync($"mdm is better than {Awkward}");
        await Expect(visit.Main).ToContainTextAsync("Nadeau–Bengio");
        await Expect(visit.Page.GetByTitle($"mdm against {Awkward}")).ToContainTextAsync(new Regex(@"\+\d\d\.\d\d pt"));
        await visit.AuditAsync();
    }

    private static async Task OpenARunAsync(Visit visit)
    {
        await visit.GoAsync(visit.Page.Url.Replace("/compare", "/runs"), "Data set or configuration");
        await visit.Button("Next page").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("26–30 of 30");
        await visit.TypeAsync("Data set or configuration", "SPD");
        await visit.Field("Data set or configuration").PressAsync("Enter");
        await Expect(visit.Page.Locator("tbody tr")).ToHaveCountAsync(10);
        await visit.Link("Seed").ClickAsync();
        await visit.Link("Seed ↑").ClickAsync();
        await Expect(visit.Page.Locator("tbody tr td:nth-child(5)")).ToHaveTextAsync(["1", "1", "1", "1", "1", "0", "0", "0", "0", "0"]);
        await visit.AuditAsync();
        await visit.Link("spdnet").First.ClickAsync();
        await Expect(visit.Plot("confusion")).ToContainTextAsync("16 predictions");
        await Expect(visit.Plot("curve-loss")).ToBeVisibleAsync();
        await visit.AuditAsync();
    }

    private static async Task SeeTheRestAsync(Visit visit)
    {
        (string, string)[] pages =
            [("Overview", "1 lower"), ("Workers", "Last heartbeat"), ("Papers", "2 of 3 figures run, 1 reproduced (1 with caveats)")];
        foreach (var (link, text) in pages)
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
