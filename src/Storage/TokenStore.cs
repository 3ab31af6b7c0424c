using System.Security.Cryptography;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using SpdBench.Inputs;
using SpdBench.Storage.Model;

namespace SpdBench.Storage;

public sealed record TokenRecord(string Id, string Name, Role Role, DateTime CreatedAt, DateTime? RevokedAt);

/// <param name="Secret">Shown once.</param>
public sealed record NewToken(TokenRecord Token, string Secret);

/// <summary>API tokens. A secret has 256 random bits, so a plain hash protects it as well as a slow one would.</summary>
public sealed partial class TokenStore(Database database, TimeProvider time, ILogger<TokenStore> logger)
{
    public async Task<NewToken> CreateAsync(string name, Role role, CancellationToken cancellation = default)
    {
        var secret = "spd_" + RandomNumberGenerator.GetHexString(64, lowercase: true);
        var token = new TokenEntity
        {
            Id = RandomNumberGenerator.GetHexString(8, lowercase: true),
            Name = Names.Checked("a token's name", name),
            Hash = Hash(secret),
            Role = Enum.IsDefined(role) ? role : throw new InputException("a token's role must be read, submit or admin."),
            CreatedAt = time.GetUtcNow().UtcDateTime,
        };
        await database.WriteAsync(db => Task.FromResult(db.Add(token)), cancellation);
        LogCreated(token.Id, token.Name, token.Role);
        return new NewToken(ToRecord(token), secret);
    }

    /// <summary>The token with this secret, unless it is revoked.</summary>
    public async Task<TokenRecord?> AuthenticateAsync(string secret, CancellationToken cancellation = default)
    {
        await using var db = database.Open();
        var hash = Hash(secret);
        return await db.Tokens.FirstOrDefaultAsync(
            token => token.Hash == hash && token.RevokedAt == null, cancellation) is { } token ? ToRecord(token) : null;
    }

    public async Task<bool> IsValidAsync(string id, CancellationToken cancellation = default)
    {
        await using var db = database.Open();
        return await db.Tokens.AnyAsync(token => token.Id == id && token.RevokedAt == null, cancellation);
    }

    public async Task<IReadOnlyList<TokenRecord>> ListAsync(CancellationToken cancellation = default)
    {
        await using var db = database.Open();
        return (await db.Tokens.OrderBy(token => token.CreatedAt).ToListAsync(cancellation)).ConvertAll(ToRecord);
    }

    /// <summary>False when there is no such token.</summary>
    public Task<bool> RevokeAsync(string id, CancellationToken cancellation = default) => database.WriteAsync(
        async db =>
        {
            var token = await db.Tokens.FirstOrDefaultAsync(token => token.Id == id);
            if (token is { RevokedAt: null })
            {
                token.RevokedAt = time.GetUtcNow().UtcDateTime;
                LogRevoked(token.Id, token.Name);
            }

            return token is not null;
        },
        cancellation);

    private static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    private static TokenRecord ToRecord(TokenEntity token) =>
        new(token.Id, token.Name, token.Role, token.CreatedAt, token.RevokedAt);

    [LoggerMessage(LogLevel.Information, "Token {Id} was made for {Name}, with the role {Role}")]
    private partial void LogCreated(string id, string name, Role role);

    [LoggerMessage(LogLevel.Information, "Token {Id} of {Name} was revoked")]
    private partial void LogRevoked(string id, string name);
}
