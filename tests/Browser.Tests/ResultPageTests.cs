using System.Text.RegularExpressions;

namespace SpdBench.Browser.Tests;

/// <summary>What the pages show of sweeps that came through the API.</summary>
public class ResultPageTests(Chromium chromium, Lab lab)
{
    private Server Server => lab.Server;

    [Fact]
    public async Task A_leak_and_a_wide_margin_show_on_every_page_that_has_the_score()
    {
        var data =
            await File.ReadAllBytesAsync(Repository.File("tests/cases/results/subject-leak-default-kfold/data.npz"));
        var hash = await lab.UploadAsync("Patients", data);
        await Server.PostAsync("papers?id=leaky&n=10", "method,Patients\nLR,50 ± 1\n", "text/csv");
        var id = await Server.SubmitAsync("""
            name: Leaky study
            paper: leaky
            margin: 100
            datasets: [{source: Patients}]
            protocol: kfold
            configs: [{name: LR, pipeline: [tangent_space, logistic_regression]}, {name: Chance, pipeline: [dummy]}]
            """);
        var report = await Server.FinishAsync(id);
        await using var visit = await chromium.VisitAsync(Server.Url);
        await visit.OpenAsync("/not-found");

        (string Address, string Text)[] pages =
        [
            ("/", "1 reproduced (margin ±100 points, method not checked, leak)"),
            ($"/compare?sweep={id}", "Is the row better than the column?"),
            ("/papers", "1 higher (method not checked, leak)"),
            ($"/runs?sweep={id}", "Attempts"),
            ($"/datasets/{hash}?view=leaderboard", "1st of 1 in leaky"),
            ($"/runs/{report["runs"][0]["id"]}", "Provenance"),
            ("/papers/leaky", "higher (method not checked, leak)"),
            ($"/sweeps/{id}", "reproduced (margin ±100 points, method not checked, leak)"),
        ];
        foreach (var (address, text) in pages)
        {
            await visit.GoAsync(address, text);
            await Expect(visit.Main).ToContainTextAsync(new Regex("leak.subject"));
        }

        await visit.AuditAsync();
    }

    [Fact]
    public async Task Searches_held_out_subjects_chosen_parameters_and_hypnograms_are_shown()
    {
        var id = await Server.SubmitAsync("""
            name: Three studies
            datasets:
              - {name: Generated, source: synthetic/spd, generator: {samples: 60, classes: 2, channels: 4}, protocol: {kind: kfold, folds: 2}}
              - {name: Nights, source: synthetic/nights, generator: {subjects: 2, samples: 200, channels: 2}, protocol: {kind: leave_one_out}}
              - {name: People, source: synthetic/spd, generator: {subjects: 4, samples: 120, channels: 4}, protocol: {kind: leave_one_out, held_out: ["1"]}}
            configs:
              - {name: Chance, pipeline: [dummy]}
              - {name: Tuned, datasets: [People], pipeline: [mdm], tune: {folds: 2, grid: {mdm.metric: [riemann, logeuclid]}}}
              - name: <b>Net</b>
                datasets: [Generated]
                pipeline: [spdnet: {epochs: 3}]
                search:
                  space: {spdnet.lr: {log: [1e-4, 1]}, spdnet.norm: [none, mean], spdnet.batch_size: {int: [1, 2]}}
                  trials: 9
                  halving: {resource: spdnet.epochs, min: 1}
            """);
        var searches = (await Server.FinishAsync(id))["searches"].AsArray();
        await using var visit = await chromium.VisitAsync(Server.Url);

        await visit.OpenAsync($"/sweeps/{id}?view=search");
        var winner = visit.Page.Locator("[data-search=best]");
        await Expect(winner).ToContainTextAsync($"{searches[0]["best"]["spdnet.lr"]}");
        await visit.ChooseAsync("Search", $"fold {searches[1]["fold"]}");
        await Expect(winner).ToContainTextAsync("Winner of <b>Net</b>");
        await Expect(winner).ToContainTextAsync($"{searches[1]["best"]["spdnet.lr"]}");
        await Expect(winner).ToContainTextAsync($"{searches[1]["best_trial"]} of 9");
        await Expect(visit.Page.Locator("[data-plot^=search-]")).ToHaveCountAsync(4);
        await Expect(visit.Main.Locator("tbody tr")).ToHaveCountAsync(9);
        await Expect(visit.Main).ToContainTextAsync("passed over: spdnet.batch_size must be at least 2");
        await visit.AuditAsync();
        await visit.Link($"Trial {searches[1]["best_trial"]}").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("It is scored on validation samples");

        await visit.GoAsync($"/sweeps/{id}", "At a glance");
        await visit.Link("People").ClickAsync();
        await Expect(visit.Page.Locator(".comparison h2"))
            .ToHaveTextAsync(["People: Accuracy (%)", "People, held-out subjects: Accuracy (%)"]);
        await Expect(visit.Page.Locator("[data-label='Subjects']")).ToHaveTextAsync(["3", "3"]);
        await visit.AuditAsync();

        await visit.GoAsync($"/runs?sweep={id}&config=Tuned", "Only Tuned");
        await visit.Link("Tuned").First.ClickAsync();
        await Expect(visit.Page.Locator("section", new() { HasText = "Chosen from the training data" }))
            .ToContainTextAsync("mdm.metric");

        await visit.GoAsync($"/runs?sweep={id}&dataset=Nights", "Only Nights");
        await visit.Link("Chance").First.ClickAsync();
        await Expect(visit.Page.Locator("[data-plot^='hypnogram']")).ToContainTextAsync("The two agree on");
        await visit.AuditAsync();
    }
}
