namespace SpdBench.Browser.Tests;

public class StudyTests(Chromium chromium)
{
    [Fact]
    public async Task Held_out_subjects_chosen_parameters_and_hypnograms_are_shown()
    {
        using var product = new Product();
        var server = await product.ServeAsync("--slots", "1");
        var id = await server.SubmitAsync("""
            name: Two studies
            datasets:
              - {name: Nights, source: synthetic/nights, generator: {subjects: 2, samples: 200, channels: 2}, protocol: {kind: leave_one_out}}
              - {name: Subjects, source: synthetic/spd, generator: {subjects: 4, samples: 120, channels: 4}, protocol: {kind: leave_one_out, held_out: ["1"]}}
            configs:
              - {name: Chance, pipeline: [dummy]}
              - {name: Tuned, datasets: [Subjects], pipeline: [mdm], tune: {folds: 2, grid: {mdm.metric: [riemann, logeuclid]}}}
            """);
        await server.FinishAsync(id);
        await using var visit = await chromium.VisitAsync(server);

        await visit.OpenAsync($"/sweeps/{id}");
        await visit.Link("Subjects").ClickAsync();
        await Expect(visit.Page.Locator(".comparison h2")).ToHaveTextAsync(["Subjects: Accuracy (%)", "Subjects, held-out subjects: Accuracy (%)"]);
        await Expect(visit.Page.Locator("[data-label='Subjects']")).ToHaveTextAsync(["3", "3"]);
        await visit.AuditAsync();

        await visit.OpenAsync($"/runs?sweep={id}&config=Tuned");
        await visit.Link("Tuned").First.ClickAsync();
        await Expect(visit.Page.Locator("section", new() { HasText = "Chosen from the training data" })).ToContainTextAsync("mdm.metric");

        await visit.OpenAsync($"/runs?sweep={id}&dataset=Nights");
        await visit.Link("Chance").First.ClickAsync();
        await Expect(visit.Page.Locator("[data-plot^='hypnogram']")).ToContainTextAsync("The two agree on");
        await visit.AuditAsync();
    }
}
