using System.Security.Claims;
using SpdBench.Storage;
using SpdBench.Storage.Model;

namespace SpdBench.Dashboard.Security;

/// <summary>A caller as claims. Each role has a policy of its name, which the roles above it meet too.</summary>
internal static class Callers
{
    public const string Scheme = "Token";

    /// <summary>Whoever reaches a server that asks for no tokens.</summary>
    public static ClaimsPrincipal Local() => With(Role.Admin);

    public static ClaimsPrincipal Of(TokenRecord token) =>
        With(token.Role, new Claim(ClaimTypes.Name, token.Name), new Claim(ClaimTypes.NameIdentifier, token.Id));

    public static bool May(this ClaimsPrincipal caller, Role role) => caller.IsInRole(role.ToString());

    /// <summary>Null when no token was needed.</summary>
    public static string? TokenId(this ClaimsPrincipal caller) => caller.FindFirstValue(ClaimTypes.NameIdentifier);

    public static TBuilder Needs<TBuilder>(this TBuilder endpoint, Role role)
        where TBuilder : IEndpointConventionBuilder => endpoint.RequireAuthorization(role.ToString());

    private static ClaimsPrincipal With(Role role, params Claim[] claims) =>
        new(new ClaimsIdentity([.. claims, .. Enum.GetValues<Role>().Where(held => held <= role).Select(
            held => new Claim(ClaimTypes.Role, held.ToString()))], Scheme));
}
