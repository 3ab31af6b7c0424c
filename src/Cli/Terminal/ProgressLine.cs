using System.Diagnostics;
using SpdBench.Service;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Terminal;

/// <summary>One line that is redrawn on a terminal, and repeated now and then in a log file.</summary>
internal sealed class ProgressLine : IDisposable
{
    private const int BarWidth = 24;
    private const string Erase = "\r\e[K";

    private static readonly TimeSpan LogPeriod = TimeSpan.FromSeconds(10);

    private long _logged = Stopwatch.GetTimestamp();
    private string? _notice;

    public static string Describe(SweepStatus status) => string.Join(", ", new[]
    {
        $"{status.Succeeded + status.Failed:N0} of {Output.Count(status.Total + status.ToCome, "run")}",
        status.Failed > 0 ? $"{status.Failed:N0} failed" : null,
        status.State == SweepState.Paused ? "paused" : null,
        status.SecondsRemaining is { } seconds ? $"about {Output.Span(seconds)} left" : null,
    }.OfType<string>());

    public void Show(SweepStatus status)
    {
        if (!Console.IsErrorRedirected)
        {
            var done = (int)(status.Progress * BarWidth);
            Console.Error.Write($"{Erase}{new string('█', done)}{new string('░', BarWidth - done)} {Describe(status)}");
        }
        else if (Stopwatch.GetElapsedTime(_logged) >= LogPeriod)
        {
            _logged = Stopwatch.GetTimestamp();
            Output.Note(Describe(status));
        }
    }

    /// <summary>Says something once, for as long as it stays the same.</summary>
    public void Notice(string? text)
    {
        if (text is not null && text != _notice)
        {
            Dispose();
            Output.Note(text);
        }

        _notice = text;
    }

    public void Dispose()
    {
        if (!Console.IsErrorRedirected)
        {
            Console.Error.Write(Erase);
        }
    }
}
