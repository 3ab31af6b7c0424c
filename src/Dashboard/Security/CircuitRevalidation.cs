using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server;
using Microsoft.Extensions.Logging;
using SpdBench.Storage;

namespace SpdBench.Dashboard.Security;

/// <summary>An open page makes no more requests, so its token is checked on a timer.</summary>
internal sealed class CircuitRevalidation(
    TokenStore tokens, ILoggerFactory loggers) : RevalidatingServerAuthenticationStateProvider(loggers)
{
    protected override TimeSpan RevalidationInterval => TimeSpan.FromSeconds(5);

    protected override async Task<bool> ValidateAuthenticationStateAsync(
        AuthenticationState authenticationState, CancellationToken cancellationToken) =>
        authenticationState.User.TokenId() is not { } id || await tokens.IsValidAsync(id, cancellationToken);
}
