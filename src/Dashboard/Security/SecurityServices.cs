using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using SpdBench.Storage;
using SpdBench.Storage.Model;

namespace SpdBench.Dashboard.Security;

internal static class SecurityServices
{
    private const int BurstSeconds = 5;

    /// <summary>Every route needs the read role unless it says otherwise.</summary>
    public static IServiceCollection AddSecurity(this IServiceCollection services, AccessSettings access, Home home)
    {
        services.AddSingleton(access)
            .AddScoped<AuthenticationStateProvider, CircuitRevalidation>()
            .AddCascadingAuthenticationState();
        services.AddDataProtection().SetApplicationName("spdbench").PersistKeysToFileSystem(new DirectoryInfo(home.Keys));
        services.AddOptions<KeyManagementOptions>().PostConfigure<Database, KeyStore>((options, database, keys) =>
            options.XmlRepository = database.IsPostgres ? new SharedKeys(keys) : options.XmlRepository);
        services.AddAuthentication(Callers.Scheme)
            .AddScheme<AuthenticationSchemeOptions, TokenAuthentication>(Callers.Scheme, null);
        var authorization = services.AddAuthorizationBuilder().SetFallbackPolicy(Policy(Role.Read));
        Array.ForEach(Enum.GetValues<Role>(), role => authorization.AddPolicy(role.ToString(), Policy(role)));
        return services.AddRateLimiter(options =>
        {
            var bucket = new TokenBucketRateLimiterOptions
            {
                TokenLimit = BurstSeconds * access.RequestsPerSecond,
                TokensPerPeriod = access.RequestsPerSecond,
                ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            };
            options.GlobalLimiter = PartitionedRateLimiter.Create((HttpContext context) =>
                RateLimitPartition.GetTokenBucketLimiter(context.Connection.RemoteIpAddress?.ToString() ?? "", _ => bucket));
            options.OnRejected = (rejected, _) =>
            {
                rejected.HttpContext.Response.Headers.RetryAfter = "1";
                return new(TypedResults.Problem(
                    $"The limit is {access.RequestsPerSecond} requests a second.",
                    statusCode: StatusCodes.Status429TooManyRequests).ExecuteAsync(rejected.HttpContext));
            };
        });
    }

    /// <summary>The rate limit comes before authentication, which asks the database.</summary>
    public static IApplicationBuilder UseSecurity(this IApplicationBuilder app) =>
        app.UseMiddleware<ForeignRequestFilter>()
            .UseRouting()
            .UseRateLimiter()
            .UseAuthentication()
            .UseAuthorization()
            .UseAntiforgery();

    private static AuthorizationPolicy Policy(Role role) => new AuthorizationPolicyBuilder().RequireRole(role.ToString()).Build();
}
