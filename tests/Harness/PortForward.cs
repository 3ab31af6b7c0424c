using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace SpdBench.Harness;

/// <summary>
/// A port on loopback that leads to another, as a tunnel does, over a link that a test may slow down or break.
/// </summary>
public sealed class PortForward : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<TcpClient, bool> _open = [];
    private readonly SemaphoreSlim _uplink = new(1);
    private readonly IPEndPoint _target;
    private long _sent;

    public PortForward(string target)
    {
        _target = IPEndPoint.Parse(target);
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Address => _listener.LocalEndpoint.ToString()!;

    /// <summary>Toward the target, for all connections together; null for no limit.</summary>
    public double? BytesPerSecond { get; set; }

    /// <summary>How long whatever goes toward the target is held back.</summary>
    public TimeSpan Latency { get; init; }

    /// <summary>The bytes that have gone toward the target.</summary>
    public long Sent => Interlocked.Read(ref _sent);

    /// <summary>Breaks every connection, once, when so many bytes have been sent.</summary>
    public long? BreakAt { get; set; }

    public void Dispose()
    {
        _listener.Dispose();
        Break();
    }

    private void Break()
    {
        foreach (var client in _open.Keys)
        {
            client.Dispose();
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task RelayAsync(TcpClient caller)
    {
        using (caller)
        {
            using var callee = new TcpClient { NoDelay = true };
            caller.NoDelay = true;
            _open[caller] = true;
            await callee.ConnectAsync(_target);
            await Task.WhenAny(
                SendAsync(caller.GetStream(), callee.GetStream()), callee.GetStream().CopyToAsync(caller.GetStream()));
            _open.TryRemove(caller, out _);
        }
    }

    private async Task SendAsync(Stream from, Stream to)
    {
        var buffer = new byte[1 << 16];
        int PacketBytes() => (int)Math.Min(buffer.Length, BytesPerSecond / 20 ?? buffer.Length);
        while (await from.ReadAsync(buffer.AsMemory(0, PacketBytes())) is > 0 and var count)
        {
            if (BytesPerSecond is { } rate)
            {
                await _uplink.WaitAsync();
                await Task.Delay(TimeSpan.FromSeconds(count / rate));
                _uplink.Release();
            }

            await Task.Delay(Latency);
            await to.WriteAsync(buffer.AsMemory(0, count));
            if (Interlocked.Add(ref _sent, count) >= BreakAt)
            {
                BreakAt = null;
                Break();
            }
        }
    }
}
