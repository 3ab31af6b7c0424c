using System.Net;
using SpdBench.Inputs;

namespace SpdBench.Dashboard.Security;

/// <summary>Who may reach the pages and the API.</summary>
public sealed record AccessSettings
{
    /// <summary>The addresses to listen on.</summary>
    public required IReadOnlyList<string> Urls { get; init; }

    /// <summary>Whether callers need a token. Without one, whoever reaches the port is an administrator.</summary>
    public bool RequireTokens { get; init; }

    /// <summary>The names, besides loopback's, that callers may use for this server. Off loopback, none means any.</summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>For each calling address, after a burst of five seconds' worth.</summary>
    public int RequestsPerSecond { get; init; } = 200;

    /// <exception cref="InputException">Others could reach the server without a token.</exception>
    public void Validate()
    {
        if ((FirstPublicUrl() ?? AllowedHosts.FirstOrDefault(host => !IsLoopback(host))) is { } exposed && !RequireTokens)
        {
            throw new InputException(
                $"{exposed} is not a loopback address, so the server needs authentication. Make a token with 'spdbench tokens create NAME --role admin', and pass --auth.");
        }
    }

    internal bool Allows(string host) =>
        IsLoopback(host)
            || AllowedHosts.Contains(host, StringComparer.OrdinalIgnoreCase)
            || (AllowedHosts.Count == 0 && FirstPublicUrl() is not null);

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static string HostOf(string url)
    {
        try
        {
            return BindingAddress.Parse(url) is { Scheme: "http" or "https", PathBase: "", IsUnixPipe: false, Port: >= 0 and <= IPEndPoint.MaxPort } address
                ? address.Host
                : throw new FormatException();
        }
        catch (FormatException)
        {
            throw new InputException($"'{url}' is not an address to listen on. Write it as http://127.0.0.1:5080.");
        }
    }

    private string? FirstPublicUrl() => Urls.FirstOrDefault(url => !IsLoopback(HostOf(url)));
}
