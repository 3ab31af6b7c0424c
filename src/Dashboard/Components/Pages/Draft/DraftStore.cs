using System.Text.Json;
using Microsoft.JSInterop;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Dashboard.Components.Pages.Draft;

/// <summary>Keeps an unsent sweep in the browser, where it outlives the page and the server.</summary>
/// <param name="from">The sweep that it is an edit of. Each has a draft of its own.</param>
internal sealed class DraftStore(IJSRuntime browser, string? from)
{
    public string? From => from;

    /// <summary>The browser itself writes a handwritten file under it.</summary>
    public string TextKey => $"draft/{from}/text";

    private string FormKey => $"draft/{from}/form";

    public Task<string?> ReadTextAsync() => CallAsync("getItem", TextKey);

    /// <summary>Null also for a form that another release wrote, and this one cannot show.</summary>
    public async Task<SweepDraft?> ReadFormAsync(ModelCatalogue catalogue)
    {
        try
        {
            var form = await CallAsync("getItem", FormKey) is { } json ? Json.Read<SweepDraft>(json) : null;
            var steps = form?.Configs.SelectMany(config => config.Steps).Select(step => step.Name) ?? [];
            return steps.Except(catalogue.Steps.Select(step => step.Name)).Any() ? null : form;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>In place of any handwritten file.</summary>
    public Task KeepAsync(SweepDraft form) =>
        Task.WhenAll(CallAsync("setItem", FormKey, Json.Write(form)), CallAsync("removeItem", TextKey));

    public Task ClearAsync() => Task.WhenAll(CallAsync("removeItem", FormKey), CallAsync("removeItem", TextKey));

    private async Task<string?> CallAsync(string method, params object[] arguments)
    {
        try
        {
            return await browser.InvokeAsync<string?>($"localStorage.{method}", arguments);
        }
        catch (Exception error) when (error is JSException or JSDisconnectedException)
        {
            // The storage is full or the tab is gone. The form still works.
            return null;
        }
    }
}
