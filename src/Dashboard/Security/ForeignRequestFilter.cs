namespace SpdBench.Dashboard.Security;

/// <summary>
/// Keeps other web sites out: a foreign <c>Host</c> is how DNS rebinding reaches a loopback server,
/// and a foreign <c>Origin</c> how a page uses a visitor's browser against it.
/// </summary>
internal sealed class ForeignRequestFilter(RequestDelegate next, AccessSettings access)
{
    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;

        // Probes call a container by its address, and learn nothing worth hiding.
        if (!access.Allows(request.Host.Host) && (request.Path.Value is not ("/healthz" or "/readyz") || !access.RequireTokens))
        {
            return Refuse(
                context,
                StatusCodes.Status400BadRequest,
                $"This server does not answer to the name '{request.Host.Host}'. Add it with --allowed-hosts.");
        }

        if (request.Headers.Origin is { Count: > 0 } origin && !IsOwn(origin.ToString(), request.Host))
        {
            return Refuse(context, StatusCodes.Status403Forbidden, "Requests from other web sites are refused.");
        }

        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.XFrameOptions = "DENY";
        return next(context);
    }

    private static Task Refuse(
        HttpContext context, int status, string detail) => TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);

    // Behind a proxy that rewrites Host, the origin is one of the names given for this server.
    private bool IsOwn(string origin, HostString host) => Uri.TryCreate(origin, UriKind.Absolute, out var url)
        && (url.Authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase)
            || access.AllowedHosts.Contains(url.Host, StringComparer.OrdinalIgnoreCase));
}
