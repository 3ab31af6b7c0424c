[assembly: AssemblyFixture(typeof(SpdBench.Browser.Tests.Chromium))]

namespace SpdBench.Browser.Tests;

/// <summary>The Chromium or Chrome on the PATH, started once for all tests.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const int PatienceMilliseconds = 60_000;

    private static readonly string Program = (
        from name in new[] { "chromium", "chromium-browser", "google-chrome" }
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private IPlaywright _playwright;
    private IBrowser _browser;

    public async ValueTask InitializeAsync()
    {
        SetDefaultExpectTimeout(PatienceMilliseconds);
        if (Program is not null)
        {
            _playwright = await Playwright.CreateAsync();
            _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = Program });
        }
    }

    /// <summary>A visitor with no cookies. Without a browser the test is skipped, except in CI.</summary>
    public async Task<Visit> VisitAsync(Uri server)
    {
        Assert.SkipWhen(Program is null && Environment.GetEnvironmentVariable("CI") is null, "Needs chromium or google-chrome on the PATH.");
        Assert.True(Program is not null, "CI needs chromium on the PATH.");
        var page = await _browser.NewPageAsync(
            new() { BaseURL = server.ToString(), ViewportSize = new() { Width = 1280, Height = 900 } });
        page.SetDefaultTimeout(PatienceMilliseconds);
        return new(page, server);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
    }
}
