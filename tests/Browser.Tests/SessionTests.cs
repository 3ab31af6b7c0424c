namespace SpdBench.Browser.Tests;

public class SessionTests(Chromium chromium)
{
    [Fact]
    public async Task A_token_gives_its_role_until_it_is_revoked()
    {
        using var product = new Product();
        var reader = (await product.RunAsync("tokens", "create", "guest", "--role", "read", "--json")).Expect(0).Json;
        await using var visit = await chromium.VisitAsync(await product.ServeAsync("--auth", "--slots", "0"));

        await visit.Page.GotoAsync("/new");
        await SignInAsync(visit, "spd_wrong");
        await Expect(visit.Main).ToContainTextAsync("That token is not valid.");
        await visit.AuditAsync();
        await SignInAsync(visit, (string)reader["secret"]);
        await visit.ConnectedAsync();
        await Expect(visit.Main).ToContainTextAsync("needs a token with the submit role");
        await Expect(visit.Link("New sweep")).ToHaveCountAsync(0);

        // This page shows its button to anyone who knows its address, so the action itself must refuse.
        await visit.OpenAsync("/import");
        await visit.TypeAsync("Paste the table", "Method,D\na,90");
        await visit.Button("Add this table").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("That needs a token with the submit role.");

        (await product.RunAsync("tokens", "revoke", (string)reader["token"]["id"])).Expect(0);
        await Expect(visit.Main).ToContainTextAsync("Your token is no longer valid.");
    }

    [Fact]
    public async Task An_open_page_steers_its_sweep_and_outlives_the_server()
    {
        using var product = new Product();
        string[] options = ["--slots", "0", "--urls", $"http://127.0.0.1:{LocalPostgres.FreePort()}"];
        var server = await product.ServeAsync(options);
        await using var visit = await chromium.VisitAsync(server);
        var state = visit.Page.Locator(".heading .badge");
        await visit.OpenAsync("/");
        await visit.Button("Run the quickstart").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("No worker is connected.");
        await visit.Button("Pause").ClickAsync();
        await Expect(state).ToHaveTextAsync("paused");
        await visit.AuditAsync();

        server.Process.Dispose();
        await Expect(visit.Page.Locator("#offline")).ToBeVisibleAsync();
        await product.ServeAsync(options);
        await Expect(visit.Page.Locator("#offline")).ToBeHiddenAsync();
        await visit.ConnectedAsync();

        await visit.Button("Cancel").ClickAsync();
        await Expect(state).ToHaveTextAsync("cancelled");
        await visit.Button("Resume").ClickAsync();
        await Expect(state).ToHaveTextAsync("running");
    }

    private static async Task SignInAsync(Visit visit, string token)
    {
        await visit.Field("Token").FillAsync(token);
        await visit.Field("Token").PressAsync("Enter");
    }
}
