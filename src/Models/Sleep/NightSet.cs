using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Sleep;

/// <summary>An epoch to be staged.</summary>
/// <param name="Epoch">Its place in the night.</param>
/// <param name="Row">Its place in the sample set.</param>
internal readonly record struct Target(int Night, int Epoch, int Row);

/// <summary>The tokens of each night in a set of sleep epochs.</summary>
internal sealed class NightSet : IDisposable
{
    private readonly SampleLabels _labels;
    private readonly int[][] _rows;
    private readonly List<NightTokens> _tokens = [];

    /// <summary>Where each night starts, with all nights laid end to end.</summary>
    private readonly List<int> _starts = [];

    public NightSet(SampleSet samples, TokenSettings settings, FitContext context)
    {
        _labels = samples.Labels;
        var names = Names(_labels);
        _rows = [.. Enumerable.Range(0, samples.Count).GroupBy(row => names[row]).Select(night => night.ToArray())];
        try
        {
            foreach (var rows in _rows)
            {
                _starts.Add(Epochs);
                Epochs += rows.Length;
                _tokens.Add(
                    NightTokens.Open(samples.Select(rows), settings, context.CacheFolder, context.Warn, context.Cancellation));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>In all the nights.</summary>
    public int Epochs { get; }

    /// <summary>
    /// The night that each epoch belongs to. A recording's name may be unique only within its subject and session.
    /// </summary>
    public static string[] Names(SampleLabels labels) => labels.Recordings is { } recordings
        ?
        [
            .. recordings.Select((name, row) =>
                string.Join("/", new[] { labels.Subjects?[row], labels.Sessions?[row], name }.OfType<string>().Distinct())),
        ]
        : throw new InputException("spdtransnet needs to know each epoch's recording.");

    /// <param name="purpose">What the nights are for.</param>
    /// <exception cref="InputException">No night has an epoch with <paramref name="border"/> others on each side.</exception>
    public static void RequireLength(IEnumerable<int> lengths, int border, string purpose)
    {
        if (lengths.DefaultIfEmpty().Max() is var longest && longest <= 2L * border)
        {
            throw new InputException(
                $"no {purpose} epoch has {border} others on each side: the longest {purpose} night has {longest} epochs. "
                + "Use longer nights, or lower spdtransnet's length or test_border.");
        }
    }

    /// <summary>Every epoch but the first and last <paramref name="border"/> of each night, in order.</summary>
    public Target[] Targets(int border, string purpose)
    {
        RequireLength(_rows.Select(rows => rows.Length), border, purpose);
        return
        [
            .. _rows.SelectMany((rows, night) =>
                rows.Select((row, epoch) => new Target(night, epoch, row)).Skip(border).SkipLast(border)),
        ];
    }

    public SampleLabels Truth(Target[] targets) => _labels.Select(Array.ConvertAll(targets, target => target.Row));

    /// <summary>Where an epoch lies, with all nights laid end to end.</summary>
    public int Place(Target target) => _starts[target.Night] + target.Epoch;

    /// <summary>The tokens of the epoch at a <see cref="Place"/>.</summary>
    public ReadOnlySpan<float> TokensAt(int place)
    {
        var found = _starts.BinarySearch(place);
        var night = found >= 0 ? found : ~found - 1;
        return _tokens[night].Epochs(place - _starts[night], 1);
    }

    public void Dispose() => _tokens.ForEach(tokens => tokens.Dispose());
}
