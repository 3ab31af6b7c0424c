using System.Net;
using System.Text.Json;
using SpdBench.Inputs;
using SpdBench.Service;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Backends;

/// <summary>Calls the API, and turns its problems back into the exceptions that they came from.</summary>
internal sealed class ApiClient : IDisposable
{
    private readonly HttpClient _http;
    private readonly CancellationToken _cancellation;

    public ApiClient(string url, string? token, CancellationToken cancellation)
    {
        Root = Uri.TryCreate($"{(url.Contains("://") ? "" : "http://")}{url.TrimEnd('/')}/", UriKind.Absolute, out var root)
            && root.Scheme is "http" or "https"
            ? root
            : throw new InputException($"'{url}' is not a server's address. Write it as http://localhost:5080.");
        var handler = new SocketsHttpHandler
        {
            ConnectTimeout = TimeSpan.FromSeconds(10),
            UseProxy = !Root.IsLoopback,
            AllowAutoRedirect = false,
        };
        _http = new HttpClient(handler) { BaseAddress = new Uri(Root, "api/v1/"), Timeout = Timeout.InfiniteTimeSpan };
        _http.DefaultRequestHeaders.Authorization = token is null
            ? null
            : new("Bearer", HeaderValue("SPDBENCH_TOKEN", token.Trim()));
        _cancellation = cancellation;
    }

    public Uri Root { get; }

    public async Task<T> SendAsync<T>(HttpMethod method, string path, HttpContent? body = null, string? idempotencyKey = null) =>
        Parse<T>(await SendAsync(method, path, body, idempotencyKey))
            ?? throw new HttpRequestException($"{Root} does not answer like a SpdBench server.");

    /// <exception cref="HttpRequestException">The server is away or busy, and the call may be repeated.</exception>
    public async Task<byte[]> SendAsync(HttpMethod method, string path, HttpContent? body = null, string? idempotencyKey = null)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        request.Headers.ExpectContinue = body is StreamContent;
        if (idempotencyKey is not null)
        {
            request.Headers.Add("Idempotency-Key", HeaderValue("the idempotency key", idempotencyKey));
        }

        using var response = await ReachAsync(request);
        var bytes = await response.Content.ReadAsByteArrayAsync(_cancellation);
        if (response.IsSuccessStatusCode)
        {
            return bytes;
        }

        var detail = Parse<Problem>(bytes)?.Detail ?? $"{Root} answered {(int)response.StatusCode} {response.ReasonPhrase}.";
        throw response.StatusCode switch
        {
            HttpStatusCode.NotFound => new NotFoundException(detail),
            HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError => new HttpRequestException(detail),
            _ => new InputException(detail),
        };
    }

    public void Dispose() => _http.Dispose();

    private static string HeaderValue(string what, string text) =>
        text.All(letter => letter is >= ' ' and <= '~') ? text : throw new InputException($"{what} must be printable ASCII.");

    private static T? Parse<T>(byte[] bytes)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(bytes, Json.Options);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private async Task<HttpResponseMessage> ReachAsync(HttpRequestMessage request)
    {
        try
        {
            return await _http.SendAsync(request, _cancellation);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException
            && !_cancellation.IsCancellationRequested)
        {
            throw new HttpRequestException($"the server at {Root} cannot be reached: {error.GetBaseException().Message}", error);
        }
    }

    private sealed record Problem(string? Detail);
}
