using System.Collections.Concurrent;
using Deque.AxeCore.Commons;

namespace SpdBench.Browser.Tests;

/// <summary>One browser tab, which records console errors and any request that leaves the server.</summary>
public sealed class Visit : IAsyncDisposable
{
    private const string SeriousFindings = """
        async options => (await axe.run(document, { resultTypes: ["violations"], preload: false, ...options })).violations
          .filter(finding => ["serious", "critical"].includes(finding.impact))
          .map(finding => `${finding.help}: ${finding.nodes[0].html}`)
        """;

    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();
    private static readonly string ClippedText =
        new StreamReader(typeof(Visit).Assembly.GetManifestResourceStream("clipped.js")).ReadToEnd();

    public Visit(IPage page, Uri server)
    {
        Page = page;
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.PageError += (_, error) => Note(true, error);
        page.Request += (_, request) => Note(request.Url.StartsWith("http", StringComparison.Ordinal) && !server.IsBaseOf(new(request.Url)), $"Fetched {request.Url}");
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Faults { get; } = [];

    public ILocator Main => Page.Locator("main");

    public ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    public async Task OpenAsync(string address)
    {
        await Page.GotoAsync(address);
        await ConnectedAsync();
    }

    /// <summary>Goes to another page as a link would, which is far cheaper than loading it.</summary>
    public async Task GoAsync(string address, string text)
    {
        await Page.EvaluateAsync("address => Blazor.navigateTo(address)", address);
        await Expect(Main).ToContainTextAsync(text);
    }

    public Task ConnectedAsync() => Page.Locator("main[data-connected] h1").WaitForAsync();

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Tab(string name) => Page.GetByRole(AriaRole.Tab, new() { Name = name, Exact = true });

    public ILocator Tick(string name) => Page.GetByRole(AriaRole.Checkbox, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Labelled(label).Locator("input, textarea").Last;

    public ILocator Plot(string name) => Page.Locator($"[data-plot='{name}']");

    public Task TypeAsync(string label, string text) => Field(label).FillAsync(text);

    public async Task ChooseAsync(string label, string option)
    {
        await Labelled(label).GetByRole(AriaRole.Combobox).Filter(new() { Visible = true }).ClickAsync();
        await Page.GetByRole(AriaRole.Option, new() { Name = option }).First.ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Option)).ToHaveCountAsync(0);
    }

    public async Task<byte[]> DownloadAsync(ILocator control)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => control.ClickAsync());
        return await File.ReadAllBytesAsync(await download.PathAsync());
    }

    public async Task<string[]> ClippedTextAsync() => await Page.EvaluateAsync<string[]>(ClippedText);

    /// <summary>
    /// No console error, no clipped text at any width, no serious finding of axe's, and in the dark no faint text.
    /// </summary>
    public async Task AuditAsync()
    {
        if (await Page.EvaluateAsync<bool>("!window.axe"))
        {
            await Page.AddScriptTagAsync(new() { Content = Axe });
        }

        await ShowAsync(400, ColorScheme.Dark);
        var inTheDark = await Page.EvaluateAsync<string[]>(SeriousFindings, new { runOnly = "color-contrast" });
        await ShowAsync(1920, ColorScheme.Light);
        await ShowAsync(1280, ColorScheme.Light);
        string[] findings = [.. inTheDark, .. await Page.EvaluateAsync<string[]>(SeriousFindings), .. Faults];
        Assert.True(findings.Length == 0, $"{Page.Url}:\n{string.Join('\n', findings)}");
    }

    public async ValueTask DisposeAsync() => await Page.CloseAsync();

    private ILocator Labelled(string label) => Page.Locator($".field:has(> :is(label, span):text-is('{label}'))").Last;

    private async Task ShowAsync(int width, ColorScheme scheme)
    {
        await Page.SetViewportSizeAsync(width, 900);
        await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
        await Expect(Page.Locator("html")).ToHaveAttributeAsync("data-theme", scheme.ToString().ToLowerInvariant());
        await Page.EvaluateAsync(
            "document.fonts.ready.then(() => document.getAnimations().forEach(each => each.finish()))");
        Assert.True(await Page.EvaluateAsync<bool>("[...document.fonts].some(font => font.status == 'loaded')"));
        var clipped = await ClippedTextAsync();
        Assert.True(clipped.Length == 0, $"{Page.Url} at {width} px clips: {string.Join(" | ", clipped)}");
    }

    private void Note(bool fault, string text)
    {
        if (fault)
        {
            Faults.Enqueue(text);
        }
    }
}
