using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using SpdBench.Storage;

namespace SpdBench.Dashboard.Security;

/// <summary>
/// Where the sign-in page's form posts to. The cookie holds the token itself, so it works on every server and after a
/// restart.
/// </summary>
internal static class SignIn
{
    public const string Cookie = "spdbench_token";
    public const string Page = "/sign-in";

    public static string PageFor(string returnUrl) => $"{Page}?return={Uri.EscapeDataString(returnUrl)}";

    public static void MapSignIn(this IEndpointRouteBuilder routes)
    {
        // ForeignRequestFilter has refused forms posted from other sites.
        var session = routes.MapGroup("/session").AllowAnonymous().DisableAntiforgery().ExcludeFromDescription();
        session.MapPost("/start", StartAsync);
        session.MapPost("/end", (HttpResponse response) =>
        {
            response.Cookies.Delete(Cookie);
            return TypedResults.LocalRedirect(Page);
        });
    }

    private static async Task<RedirectHttpResult> StartAsync(
        [FromForm] string? token, [FromForm(Name = "return")] string? returnUrl, TokenStore tokens, HttpContext context)
    {
        var target = RedirectHttpResult.IsLocalUrl(returnUrl) && returnUrl.All(char.IsAscii) ? returnUrl : "/";
        if (token is null || await tokens.AuthenticateAsync(token.Trim(), context.RequestAborted) is null)
        {
            return TypedResults.LocalRedirect($"{PageFor(target)}&failed=true");
        }

        context.Response.Cookies.Append(Cookie, token.Trim(), new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            Secure = context.Request.IsHttps,
            MaxAge = TimeSpan.FromDays(30),
        });
        return TypedResults.LocalRedirect(target);
    }
}
