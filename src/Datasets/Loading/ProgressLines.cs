using System.Diagnostics;

namespace SpdBench.Datasets.Loading;

/// <summary>Passes on a line of progress after a second and then every few, and none for work that is over sooner.</summary>
internal sealed class ProgressLines(LoadContext context)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _due = TimeSpan.FromSeconds(1);

    public void Report(string line)
    {
        if (_clock.Elapsed >= _due)
        {
            context.Progress?.Invoke(line);
            _due = _clock.Elapsed + Interval;
        }
    }
}
