using System.Text.RegularExpressions;

namespace SpdBench.Browser.Tests;

/// <summary>A day's work in the pages: reproduce a table, look into it, try a method, mend it, and clear up.</summary>
public class WorkTests(Chromium chromium, Lab lab)
{
    private const string Awkward = "<i>SSVEP_TS+SVM</i>";

    /// <summary>
    /// Chooses a file in the first frame that has an input for it, which is sooner than Playwright would.
    /// </summary>
    private const string DropOnSight = """
        base64 => {
          const input = document.querySelector("input[type=file]");
          if (input) {
            const choice = new DataTransfer();
            choice.items.add(new File([Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))], "epochs.npz"));
            input.files = choice.files;
            input.dispatchEvent(new Event("change", { bubbles: true }));
          }

          return input !== null;
        }
        """;

    [Theory]
    [InlineData(0)]
    [InlineData(150)]
    public async Task A_table_is_reproduced_and_a_new_method_joins_it(int latencyMilliseconds)
    {
        var name = $"Epochs{latencyMilliseconds}";
        using var link =
            new PortForward(lab.Server.Url.Authority) { Latency = TimeSpan.FromMilliseconds(latencyMilliseconds) };
        await using var visit = await chromium.VisitAsync(new Uri($"http://{link.Address}"));

        // The pages look the same over any connection, so they are audited over the fast one.
        Func<Task> audit = latencyMilliseconds == 0 ? visit.AuditAsync : () => Task.CompletedTask;
        var hash = await UploadAtOnceAsync(visit, name, Npz.Epochs(latencyMilliseconds));
        if (latencyMilliseconds == 0)
        {
            await LookAtTheDataAsync(visit);
        }

        await ReproduceAsync(visit, await AddPaperAsync(name, hash), audit);
        var reproduction = visit.Page.Url;
        await OpenARunFromThePlotAsync(visit, audit);
        await EditAndRunAgainAsync(visit, reproduction, audit);
        await RetryAsync(visit);
        await ReadTheLeaderboardAsync(visit, audit);
        await DeleteAsync(visit, reproduction, audit);
        Assert.Empty(visit.Faults);
    }

    /// <summary>
    /// Nothing here waits for the page, so on a slow connection all of it comes before the page listens.
    /// </summary>
    private static async Task<string> UploadAtOnceAsync(Visit visit, string name, byte[] npz)
    {
        await visit.Page.GotoAsync("/datasets", new() { WaitUntil = WaitUntilState.Commit });
        await visit.Page.WaitForFunctionAsync(DropOnSight, Convert.ToBase64String(npz));
        await visit.Field("Name").PressSequentiallyAsync(name, new() { Delay = 40 });
        await visit.Button("Upload").ClickAsync();
        await Expect(visit.Page.Locator("h1")).ToHaveTextAsync(name);
        return visit.Page.Url.Split('/')[^1];
    }

    private static async Task LookAtTheDataAsync(Visit visit)
    {
        await Expect(visit.Page.Locator("[data-checks] .notice"))
            .ToHaveTextAsync([new Regex(@"^\s*Channel 4 of subject 2 has [\d,]+ times more power")]);
        var grid = visit.Plot("power").Locator("[data-cells]");
        var size = await grid.BoundingBoxAsync();
        await grid.HoverAsync(new() { Position = new() { X = 0.9f * size.Width, Y = 0.5f * size.Height } });
        await Expect(visit.Page.Locator("#tooltip"))
            .ToHaveTextAsync(new Regex(@"^Subject 2, channel 4: \+(29|30)\.\d dB$"));
        await visit.AuditAsync();
        (string, string)[] views = [("Class means", "mean-1"), ("Signals", "channel-spectra"), ("Map", "map-subject")];
        foreach (var (tab, plot) in views)
        {
            await visit.Tab(tab).ClickAsync();
            await Expect(visit.Plot(plot)).ToBeVisibleAsync();
            await visit.AuditAsync();
        }
    }

    /// <summary>Its recipe names files, which the server has only as the checked copy of one data set.</summary>
    private async Task<string> AddPaperAsync(string name, string hash)
    {
        var id = name.ToLowerInvariant();
        await lab.Server.PostAsync(
            $"papers?id={id}&n=3&spread_over=subjects",
            $"Method,{name},Lost\nMDM,99 ± 1,60 ± 1\n{Awkward},20 ± 1,60 ± 1\nTheirs,100 ± 0,60 ± 1\n",
            "text/csv");
        await lab.Server.PostAsync($"papers/{id}/recipe", $$$"""
            datasets:
              - {name: {{{name}}}, files: epochs.npz, expect: {hashes: [{{{hash}}}]}}
              - {name: Lost, files: "lost/*.edf", expect: {shape: [9, 99]}}
            protocol: {kind: leave_one_out}
            configs:
              - {name: MDM, pipeline: [covariances, mdm]}
              - {name: "{{{Awkward}}}", pipeline: [covariances, tangent_space, svc]}
            """);
        return id;
    }

    private static async Task ReproduceAsync(Visit visit, string paper, Func<Task> audit)
    {
        await visit.Page.GotoAsync($"/papers/{paper}", new() { WaitUntil = WaitUntilState.Commit });
        await visit.Button("Reproduce").ClickAsync();
        var lost = visit.Dialog.Locator("[data-recipe=Lost]");
        await Expect(lost).ToContainTextAsync("Get files that look like lost/*.edf.");
        await Expect(lost)
            .ToContainTextAsync($"spdbench reproduce {paper} --dataset Lost --data FOLDER --server http://127.0.0.1:");
        await Expect(visit.Dialog).ToContainTextAsync("Valid: 6 runs.");
        await audit();
        await visit.Button("Run").ClickAsync();
        await Expect(visit.Page.Locator(".heading")).ToContainTextAsync(new Regex(@"completed\s*6 of 6 runs"));

        // With one seed there is no interval. No caveat says that the data or the method were not checked.
        await Expect(visit.Page.Locator(".comparison .verdict"))
            .ToHaveTextAsync(["inconclusive", "inconclusive", "published only"]);
    }

    private static async Task OpenARunFromThePlotAsync(Visit visit, Func<Task> audit)
    {
        await visit.Tab("Subjects").ClickAsync();
        await Expect(visit.Page.Locator(".subjects tbody th")).ToHaveTextAsync(["1", "2", "3", "Mean"]);
        var score = await visit.Page.Locator(".subjects tbody tr:nth-child(2) td").Last.InnerTextAsync();
        await audit();

        var plot = visit.Plot("subjects");
        await plot.GetByRole(AriaRole.Button, new() { Name = "MDM" }).ClickAsync();
        await Expect(plot.Locator("[data-open]:visible")).ToHaveCountAsync(3);
        var dot = plot.Locator("[data-open]:visible").Nth(1);
        await dot.HoverAsync();
        await Expect(visit.Page.Locator("#tooltip")).ToHaveTextAsync($"{Awkward}, subject 2: {score}");
        await dot.ClickAsync();
        await Expect(visit.Page.Locator("h1")).ToContainTextAsync($"{Awkward} on Epochs");
        await Expect(visit.Page.Locator(".heading")).ToContainTextAsync("seed 0, fold 2");
        await Expect(visit.Page.Locator(".figures dd").First).ToHaveTextAsync(score);
    }

    private async Task EditAndRunAgainAsync(Visit visit, string sweep, Func<Task> audit)
    {
        File.Delete(Path.Combine(lab.Product.Folder, "answer.npz"));
        await visit.GoAsync(sweep, "ours against the paper");
        await visit.Link("Edit and run again").ClickAsync();
        var file = visit.Field("Sweep file");
        var edited = Regex.Replace(await file.InputValueAsync(), "^name: .*", "name: Mine too");
        await file.FillAsync(edited + "  - {name: Mine, pipeline: [external: {program: mended}]}\n");
        await Expect(visit.Main).ToContainTextAsync("Valid: 9 runs, of which 6 have a result already.");
        await audit();
        await visit.Button("Submit").ClickAsync();
        await Expect(visit.Page.Locator(".heading"))
            .ToContainTextAsync(new Regex(@"completed\s*9 of 9 runs.*\s*3 failed"));
    }

    private async Task RetryAsync(Visit visit)
    {
        await File.WriteAllBytesAsync(
            Path.Combine(lab.Product.Folder, "answer.npz"), Npz.Of(("y", [20], new double[20])));
        await visit.Button("Retry failed runs").ClickAsync();
        var mine = visit.Page.Locator(".comparison tbody tr", new() { HasText = "Mine" });
        await Expect(mine.Locator("[data-label=Subjects]")).ToHaveTextAsync("3");
        await Expect(mine.Locator("[data-label=Ours]")).ToHaveTextAsync("50.00 ± 0.00");
    }

    private static async Task ReadTheLeaderboardAsync(Visit visit, Func<Task> audit)
    {
        await visit.Link("Leaderboard").ClickAsync();

        // Three published figures, and three configurations although two of them are in both sweeps.
        await Expect(visit.Page.Locator(".board tbody tr")).ToHaveCountAsync(6);
        var mine = visit.Page.Locator(".board tbody tr", new() { HasTextRegex = new Regex(@"Mine\s*run in") });
        await Expect(mine).ToContainTextAsync("3rd of 4 in epochs");
        await Expect(mine).ToContainTextAsync("may have seen unlabelled test samples");
        await audit();

        await visit.Page.Locator(".board tr.figure a").First.ClickAsync();
        await visit.Page.GetByLabel("Details of MDM on Epochs").ClickAsync();
        await Expect(visit.Page.Locator(".detail pre")).ToContainTextAsync("pipeline: [covariances, mdm]");
        await Expect(visit.Page.Locator(".detail h3 a")).ToHaveCountAsync(2);
        await audit();
    }

    private async Task DeleteAsync(Visit visit, string sweep, Func<Task> audit)
    {
        var route = $"sweeps/{sweep.Split('/')[^1]}";
        await visit.GoAsync(sweep, "ours against the paper");
        await visit.Button("Delete…").ClickAsync();
        await Expect(visit.Dialog).ToContainTextAsync("0 of its 6 runs; other sweeps keep the rest");
        await audit();
        await visit.Button("Keep it").ClickAsync();
        await Expect(visit.Dialog).ToHaveCountAsync(0);
        await lab.Server.GetAsync(route);

        await visit.Button("Delete…").ClickAsync();
        await visit.Button("Delete").ClickAsync();
        await Expect(visit.Page.Locator("h1")).ToHaveTextAsync("Overview");
        Assert.Equal(System.Net.HttpStatusCode.NotFound, (await lab.Server.Http.GetAsync(route)).StatusCode);
    }

    [Fact]
    public async Task Controls_are_off_until_the_page_is_connected_and_the_audit_sees_clipped_text()
    {
        await using var visit = await chromium.VisitAsync(lab.Server.Url);
        await visit.Page.RouteAsync("**/_blazor/**", _ => { });
        await visit.Page.GotoAsync("/new");

        await Expect(visit.Page.Locator("#connecting")).ToBeVisibleAsync();
        await Expect(visit.Field("Sweep file")).ToBeDisabledAsync();
        await Expect(visit.Main.Locator(":is(input, textarea, button):enabled")).ToHaveCountAsync(0);

        Assert.Empty(await visit.ClippedTextAsync());
        await visit.Main.EvaluateAsync("""
            main => main.insertAdjacentHTML("beforeend", `
              <div class="scroll"><table style="width: 3000px"><tr><td class="number" align="right">last column</td></tr></table></div>
              <svg width="200" height="40"><text x="-5" y="20">label</text></svg>`)
            """);
        Assert.Equal(["last column", "label"], await visit.ClippedTextAsync());
    }
}
