using MudBlazor.Services;
using SpdBench.Dashboard.Components;

namespace SpdBench.Dashboard.Hosting;

internal static class PageServices
{
    public static IServiceCollection AddPages(this IServiceCollection services)
    {
        services.AddRazorComponents().AddInteractiveServerComponents();
        return services.AddMudServices();
    }

    public static void MapPages(this WebApplication app)
    {
        app.MapStaticAssets("spdbench.staticwebassets.endpoints.json").AllowAnonymous().DisableRateLimiting();
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode();
    }
}
