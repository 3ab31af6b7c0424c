namespace SpdBench.Browser.Tests;

public class SearchPageTests(Chromium chromium)
{
    [Fact]
    public async Task The_page_shows_each_searchs_winner_plots_and_trials()
    {
        using var product = new Product();
        var server = await product.ServeAsync("--slots", "1");
        var id = await server.SubmitAsync("""
            datasets: [{name: Generated, source: synthetic/spd, generator: {samples: 60, classes: 2, channels: 4}}]
            protocol: {kind: kfold, folds: 2}
            configs:
              - name: <b>Net</b>
                pipeline: [spdnet: {epochs: 3}]
                search:
                  space: {spdnet.lr: {log: [1e-4, 1]}, spdnet.norm: [none, mean], spdnet.batch_size: {int: [1, 2]}}
                  trials: 9
                  halving: {resource: spdnet.epochs, min: 1}
            """);
        var searches = (await server.FinishAsync(id))["searches"].AsArray();
        await using var visit = await chromium.VisitAsync(server);

        await visit.OpenAsync($"/sweeps/{id}");
        await visit.Link("Search").ClickAsync();
        foreach (var (place, search) in searches.Index())
        {
            await visit.Field("Search").SelectOptionAsync($"{place}");
            var winner = visit.Page.Locator("[data-search=best]");
            await Expect(winner).ToContainTextAsync("Winner of <b>Net</b>");
            await Expect(winner).ToContainTextAsync($"{search["best"]["spdnet.lr"]}");
            await Expect(winner).ToContainTextAsync($"{search["best_trial"]} of 9");
        }

        await Expect(visit.Page.Locator("[data-plot^=search-]")).ToHaveCountAsync(4);
        await Expect(visit.Main.Locator("tbody tr")).ToHaveCountAsync(9);
        await Expect(visit.Main).ToContainTextAsync("passed over: spdnet.batch_size must be at least 2");
        await visit.AuditAsync();

        await visit.Link($"Trial {searches[1]["best_trial"]}").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("It is scored on validation samples");
    }
}
