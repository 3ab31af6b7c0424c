using SpdBench.Dashboard.Security;
using SpdBench.Service;
using SpdBench.Storage;
using SpdBench.Storage.Model;

namespace SpdBench.Dashboard.Api;

internal static class TokenApi
{
    public static void MapTokens(this RouteGroupBuilder api)
    {
        var tokens = api.MapGroup("/tokens").WithTags("tokens").Needs(Role.Admin);
        tokens.MapGet(
            "/",
            async ([AsParameters] PageQuery page, TokenStore store, CancellationToken cancellation) => page.Paging.Apply(await store.ListAsync(cancellation)))
            .WithSummary("Tokens, without their secrets.");
        tokens.MapPost("/", (TokenRequest request, TokenStore store, CancellationToken cancellation) => store.CreateAsync(
            request.Name, request.Role, cancellation))
            .WithSummary("Makes a token. Its secret is shown this once.");
        tokens.MapDelete("/{id}", async (string id, TokenStore store, CancellationToken cancellation) =>
                await store.RevokeAsync(id, cancellation) ? TypedResults.NoContent() : throw NotFoundException.Of("token", id))
            .ProducesProblem(StatusCodes.Status404NotFound).WithSummary("Revokes a token.");
    }

    internal sealed record TokenRequest(string Name, Role Role);
}
