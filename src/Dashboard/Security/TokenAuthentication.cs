using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SpdBench.Storage;

namespace SpdBench.Dashboard.Security;

/// <summary>
/// Takes a token from the Authorization header or the sign-in cookie. It is looked up each time, so revoking it works
/// at once on every server.
/// </summary>
internal sealed class TokenAuthentication(
    AccessSettings access,
    TokenStore tokens,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory loggers,
    UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, loggers, encoder)
{
    private const string Bearer = "Bearer ";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (!access.RequireTokens)
        {
            return AuthenticateResult.Success(new AuthenticationTicket(Callers.Local(), Scheme.Name));
        }

        var header = Request.Headers.Authorization.ToString();
        var secret = header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? header[Bearer.Length..]
            : Request.Cookies[SignIn.Cookie];
        return secret is not null && await tokens.AuthenticateAsync(secret.Trim(), Context.RequestAborted) is { } token
            ? AuthenticateResult.Success(new AuthenticationTicket(Callers.Of(token), Scheme.Name))
            : AuthenticateResult.NoResult();
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if (HttpMethods.IsGet(Request.Method)
            && !Request.Path.StartsWithSegments("/api")
            && Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal))
        {
            return TypedResults.Redirect(SignIn.PageFor(Request.Path + Request.QueryString)).ExecuteAsync(Context);
        }

        Response.Headers.WWWAuthenticate = "Bearer";
        return TypedResults.Problem(
            "This server needs a valid token: 'Authorization: Bearer spd_…', or SPDBENCH_TOKEN for the command line.",
            statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(Context);
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        TypedResults.Problem("This token's role does not allow that.", statusCode: StatusCodes.Status403Forbidden)
            .ExecuteAsync(Context);
}
