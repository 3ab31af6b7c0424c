using System.Net;
using System.Net.Sockets;
using SpdBench.Datasets.Tests.Support;

namespace SpdBench.Datasets.Tests.Downloads;

/// <summary>Answers each request on a loopback port with whatever bytes the test chooses, and hangs up.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public LoopbackServer(Func<Request, byte[]> answer)
    {
        _listener.Start();
        Url = new Uri($"http://{_listener.LocalEndpoint}/file");
        _ = ServeAsync(answer);
    }

    public Uri Url { get; }

    public List<Request> Requests { get; } = [];

    /// <summary>The content from an offset, as a server that knows ranges sends it; the connection breaks after <paramref name="most"/> bytes.</summary>
    public static byte[] Send(byte[] content, int from = 0, int most = int.MaxValue, string headers = "") => [
        .. Head(from == 0 ? 200 : 206, $"{headers}Content-Length: {content.Length - from}\r\n" + (from == 0 ? "" : $"Content-Range: bytes {from}-{content.Length - 1}/{content.Length}\r\n")),
        .. content.Skip(from).Take(most)];

    public static byte[] Head(int status, string headers = "") => Bytes.Text($"HTTP/1.1 {status} X\r\nConnection: close\r\n{headers}\r\n");

    public void Dispose() => _listener.Dispose();

    private async Task ServeAsync(Func<Request, byte[]> answer)
    {
        while (true)
        {
            using var client = await _listener.AcceptTcpClientAsync();
            var (reader, request) = (new StreamReader(client.GetStream()), new Request(0, null));
            while (await reader.ReadLineAsync() is { Length: > 0 } line)
            {
                request = line.Split(": ") switch
                {
                    ["Range", var range] => request with { From = int.Parse(range["bytes=".Length..^1], null) },
                    ["If-Range", var version] => request with { Version = version },
                    _ => request,
                };
            }

            Requests.Add(request);
            await client.GetStream().WriteAsync(answer(request));
        }
    }

    internal sealed record Request(int From, string Version);
}
