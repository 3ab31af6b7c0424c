using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;

namespace SpdBench.Browser.Tests;

/// <summary>One browser tab, which records console errors and any request that leaves the server.</summary>
public sealed class Visit : IAsyncDisposable
{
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

    public async Task OpenAsync(string address)
    {
        await Page.GotoAsync(address);
        await ConnectedAsync();
    }

    public Task ConnectedAsync() => Page.Locator("main[data-connected] h1").WaitForAsync();

    /// <summary>Blazor listens to a file input only some time after showing it, and marks it then.</summary>
    public async Task ChooseFileAsync(string label, FilePayload file)
    {
        await Page.WaitForFunctionAsync("() => document.querySelector('input[type=file]')?._blazorInputFileNextFileId !== undefined");
        await Field(label).SetInputFilesAsync(file);
    }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.Locator($".field:has(> span:text-is('{label}')) :is(input, select, textarea)").Last;

    public ILocator Plot(string name) => Page.Locator($"[data-plot='{name}']");

    public async Task TypeAsync(string label, string text)
    {
        await Field(label).FillAsync(text);
        await Field(label).BlurAsync();
    }

    public async Task<byte[]> DownloadAsync(ILocator control)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => control.ClickAsync());
        return await File.ReadAllBytesAsync(await download.PathAsync());
    }

    /// <summary>No serious finding of axe's, wide in one theme and at 400 px in the other, where nothing may overflow.</summary>
    public async Task AuditAsync()
    {
        foreach (var (width, scheme) in new[] { (400, ColorScheme.Dark), (1280, ColorScheme.Light) })
        {
            await Page.SetViewportSizeAsync(width, 900);
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Expect(Page.Locator("html")).ToHaveAttributeAsync("data-theme", scheme.ToString().ToLowerInvariant());
            await Page.EvaluateAsync("document.getAnimations().forEach(animation => animation.finish())");
            var serious = (await Page.RunAxe()).Violations.Where(finding => finding.Impact is "serious" or "critical");
            var findings = string.Join('\n', serious.Select(finding => $"{finding.Help}: {finding.Nodes[0].Html}"));
            Assert.True(findings.Length == 0, $"{Page.Url}, {scheme}:\n{findings}");
            Assert.True(await Page.EvaluateAsync<int>("document.documentElement.scrollWidth") <= width, $"{Page.Url} is wider than {width} px.");
        }

        Assert.Empty(Faults);
    }

    public async ValueTask DisposeAsync() => await Page.CloseAsync();

    private void Note(bool fault, string text)
    {
        if (fault)
        {
            Faults.Enqueue(text);
        }
    }
}
