using System.Diagnostics;
using SpdBench.Service;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Terminal;

/// <summary>One line that is redrawn on a terminal, and written now and then to a log file, if it has changed.</summary>
internal sealed class ProgressLine : IDisposable
{
    private const int BarWidth = 24;
    private const string Erase = "\r\e[K";

    private static readonly TimeSpan LogPeriod = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ClientPeriod = TimeSpan.FromSeconds(0.25);

    private long _logged = Stopwatch.GetTimestamp();
    private object? _shown;
    private string? _notice;

    public static string Describe(SweepStatus status) => string.Join(", ", new[]
    {
        $"{status.Succeeded + status.Failed:N0} of {Output.Count(status.Total + status.ToCome, "run")}",
        status.Failed > 0 ? $"{status.Failed:N0} failed" : null,
        status.State == SweepState.Paused ? "paused" : null,
        status.SecondsRemaining is { } seconds ? $"about {Output.Span(seconds)} left" : null,
    }.OfType<string>());

    public void Show(SweepStatus status) => Show(status.Progress, Describe(status), status.Succeeded + status.Failed);

    /// <param name="share">Of the work that is done.</param>
    /// <param name="count">What must have changed for a log to get another line; the text unless given.</param>
    public void Show(double share, string text, object? count = null)
    {
        var period = Client.IsPresent ? ClientPeriod : LogPeriod;
        if (!Console.IsErrorRedirected)
        {
            var done = (int)(share * BarWidth);
            Console.Error.Write($"{Erase}{new string('█', done)}{new string('░', BarWidth - done)} {text}");
        }
        else if (Stopwatch.GetElapsedTime(_logged) >= period && !Equals(_shown, Client.IsPresent ? text : count ?? text))
        {
            _logged = Stopwatch.GetTimestamp();
            _shown = Client.IsPresent ? text : count ?? text;
            Log(share, text);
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

    private static void Log(double share, string text)
    {
        if (Client.IsPresent)
        {
            Client.TellProgress(share, text);
        }
        else
        {
            Output.Note(text);
        }
    }
}
