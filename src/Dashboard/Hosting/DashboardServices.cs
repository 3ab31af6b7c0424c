using SpdBench.Dashboard.Api;
using SpdBench.Dashboard.Security;
using SpdBench.Storage;

namespace SpdBench.Dashboard.Hosting;

public static class DashboardServices
{
    /// <summary>Needs the storage and benchmark services beside it.</summary>
    public static IServiceCollection AddDashboard(this IServiceCollection services, AccessSettings access, Home home)
    {
        services.AddHealthChecks().AddCheck<Readiness>("ready");
        return services.AddSecurity(access, home).AddApi().AddPages();
    }

    public static WebApplication UseDashboard(this WebApplication app)
    {
        app.UseExceptionHandler();
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/api"), api => api.UseStatusCodePages());
        app.UseSecurity();
        app.MapHealthChecks("/healthz", new() { Predicate = _ => false }).AllowAnonymous().DisableRateLimiting();
        app.MapHealthChecks("/readyz").AllowAnonymous();
        app.MapApi();
        app.MapSignIn();
        app.MapPages();
        return app;
    }
}
