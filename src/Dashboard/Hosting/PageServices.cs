using MudBlazor.Services;
using SpdBench.Dashboard.Components;
using SpdBench.Dashboard.Components.Pages.Sweep;
using SpdBench.Dashboard.Components.Shared;

namespace SpdBench.Dashboard.Hosting;

internal static class PageServices
{
    public static IServiceCollection AddPages(this IServiceCollection services)
    {
        // A box's text arrives in one message, as JSON, at up to six bytes a character.
        services.AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = 7 * Entry.MaxLength);
        return services.AddMudServices().AddSingleton<EvidenceCache>();
    }

    public static void MapPages(this WebApplication app)
    {
        app.MapStaticAssets("spdbench.staticwebassets.endpoints.json").AllowAnonymous().DisableRateLimiting();
        app.MapFonts().AllowAnonymous().DisableRateLimiting();
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode();
    }
}
