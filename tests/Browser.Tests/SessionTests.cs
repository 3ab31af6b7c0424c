namespace SpdBench.Browser.Tests;

public class SessionTests(Chromium chromium)
{
    [Fact]
    public async Task Tokens_give_their_roles_and_open_pages_outlive_the_server()
    {
        using var product = new Product();
        var admin = (await product.RunAsync("tokens", "create", "root", "--role", "admin", "--json")).Expect(0).Json;
        string[] options = ["--auth", "--slots", "0", "--urls", $"http://127.0.0.1:{LocalPostgres.FreePort()}"];
        var server = await product.ServeAsync(options);
        server.Http.DefaultRequestHeaders.Authorization = new("Bearer", (string)admin["secret"]);
        var reader = await server.PostAsync("tokens", """{"name": "guest", "role": "read"}""", "application/json");
        var student = await server.PostAsync("tokens", """{"name": "student", "role": "submit"}""", "application/json");
        await using var visit = await chromium.VisitAsync(server.Url);

        await BeRefusedAsync(visit, (string)reader["secret"]);
        (await server.Http.DeleteAsync($"tokens/{reader["token"]["id"]}")).EnsureSuccessStatusCode();
        await Expect(visit.Main).ToContainTextAsync("Your token is no longer valid.");

        await visit.Page.GotoAsync("/sign-in");
        await SignInAsync(visit, (string)student["secret"]);
        var state = visit.Page.Locator(".heading .badge");
        await visit.Button("Run the quickstart").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("No worker is connected.");
        await visit.Button("Pause").ClickAsync();
        await Expect(state).ToHaveTextAsync("paused");
        await Expect(visit.Button("Delete…")).ToHaveCountAsync(0);
        await visit.AuditAsync();
        var sweep = visit.Page.Url;

        // A draft has both a form and a file that was edited after it.
        await visit.Link("New sweep").ClickAsync();
        await visit.TypeAsync("Sweep name", "Half done");
        await Expect(visit.Main).ToContainTextAsync("Valid: 5 runs.");
        await visit.Page.WaitForFunctionAsync("() => localStorage['draft//form']?.includes('Half done')");
        await visit.TypeAsync("Sweep file", "name: By hand");
        server.Process.Dispose();
        await Expect(visit.Page.Locator("#offline")).ToBeVisibleAsync();
        await Expect(visit.Field("Sweep file")).ToBeDisabledAsync();
        await product.ServeAsync(options);
        await Expect(visit.Main).ToContainTextAsync("This is the draft that you left in this browser.");
        await Expect(visit.Field("Sweep file")).ToHaveValueAsync("name: By hand");
        await visit.Button("Discard it and go back to the form").ClickAsync();
        await Expect(visit.Field("Sweep name")).ToHaveValueAsync("Half done");

        await visit.GoAsync(sweep, "paused");
        await visit.Button("Cancel").ClickAsync();
        await Expect(state).ToHaveTextAsync("cancelled");
        await visit.Button("Resume").ClickAsync();
        await Expect(state).ToHaveTextAsync("running");
    }

    private static async Task BeRefusedAsync(Visit visit, string readersToken)
    {
        await visit.Page.GotoAsync("/new");
        await SignInAsync(visit, "spd_wrong");
        await Expect(visit.Main).ToContainTextAsync("That token is not valid.");
        await visit.AuditAsync();
        await SignInAsync(visit, readersToken);
        await visit.ConnectedAsync();
        await Expect(visit.Main).ToContainTextAsync("needs a token with the submit role");
        await Expect(visit.Link("New sweep")).ToHaveCountAsync(0);

        // This page shows its button to anyone who knows its address, so the action itself must refuse.
        await visit.GoAsync("/import", "Paste the table");
        await visit.TypeAsync("Paste the table", "Method,D\na,90");
        await visit.Button("Add this table").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("That needs a token with the submit role.");
    }

    private static async Task SignInAsync(Visit visit, string token)
    {
        await visit.Field("Token").FillAsync(token);
        await visit.Field("Token").PressAsync("Enter");
    }
}
