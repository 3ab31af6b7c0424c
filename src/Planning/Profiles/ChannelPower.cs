using MathNet.Numerics.Statistics;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Planning.Profiles;

/// <summary>
/// Each subject's variance in each channel, in which a dead or noisy electrode, or a wrong unit, stands out.
/// </summary>
internal sealed class ChannelPower
{
    /// <summary>In dB: twenty times. Healthy recordings seldom differ by so much.</summary>
    private const double Unusual = 13;

    /// <summary>In dB. Channels differ among themselves more than one channel does between subjects.</summary>
    private const double UnusualChannel = 20;

    /// <summary>Of a subject's strongest channel. Rounding leaves about so much of a constant signal.</summary>
    private const double Flat = 1e-24;

    private const int MaxFindings = 12;
    private const int PolishRounds = 4;

    private readonly double[][] _matrices;
    private readonly IReadOnlyList<string> _channels;
    private readonly bool _shareUnit;
    private readonly bool _hasSubjects;
    private readonly List<string> _subjects = [];

    /// <summary>[subject][channel], in dB; −∞ where it is flat.</summary>
    private readonly List<double[]> _levels = [];

    /// <summary>Each channel's level in the usual subject; NaN if it is flat in all.</summary>
    private readonly double[] _usual;

    /// <param name="shareUnit">Whether the channels can be held against one another, as those of signals can.</param>
    public ChannelPower(double[][] matrices, IReadOnlyList<string> channels, SampleChoice choice, bool shareUnit)
    {
        _matrices = matrices;
        _channels = channels;
        _shareUnit = shareUnit;
        _hasSubjects = choice.Subjects.Count > 1;
        var bySubject = choice.Rows.Zip(matrices).GroupBy(each => choice.SubjectOf[each.First], each => each.Second);
        foreach (var own in bySubject.OrderBy(own => own.Key))
        {
            double[] variances = [.. Channels.Select(c => own.Select(matrix => Entry(matrix, c, c)).Median())];
            var floor = Flat * variances.Max();
            _subjects.Add(_hasSubjects ? choice.Subjects[own.Key] : "all");
            _levels.Add(
                Array.ConvertAll(variances, each => each > floor ? 10 * Math.Log10(each) : double.NegativeInfinity));
        }

        _usual = Polish();
    }

    /// <summary>Each channel's usual variance; 1 for one that is always flat.</summary>
    public double[] Usual => Array.ConvertAll(_usual, level => double.IsNaN(level) ? 1 : Math.Pow(10, level / 10));

    private IEnumerable<int> Channels => Enumerable.Range(0, _channels.Count);

    /// <summary>Against the usual channel; where channels may have other units, each against itself.</summary>
    public ValueGrid Grid()
    {
        var overall = Middle(_usual);
        var againstAll = _shareUnit || !_hasSubjects;
        float Relative(double level, int channel) =>
            (float)(double.IsFinite(level) ? level - (againstAll ? overall : _usual[channel]) : level);
        return new(_subjects, _channels, [.. _levels.SelectMany(levels => levels.Select(Relative))]);
    }

    public IEnumerable<string> Findings()
    {
        List<string> found = [.. FlatChannels(), .. OddChannels(), .. OddSubjects(), .. Twins()];
        return found.Count <= MaxFindings
            ? found
            : [.. found.Take(MaxFindings), $"There are {found.Count - MaxFindings:N0} more findings of this kind."];
    }

    private static double Middle(IEnumerable<double> levels) => levels.Where(double.IsFinite).Median();

    private static string Times(double decibels)
    {
        var factor = Math.Pow(10, Math.Abs(decibels) / 10);
        return $"{(factor < 1e4 ? $"{factor:N0}" : $"{factor:0e0}")} times {(decibels > 0 ? "more" : "less")} power";
    }

    /// <summary>
    /// Tukey's median polish, which takes a level as a channel's plus a subject's. One odd subject then does not change
    /// what is usual for a channel.
    /// </summary>
    private double[] Polish()
    {
        var ofChannels = new double[_channels.Count];
        var ofSubjects = new double[_subjects.Count];
        for (var round = 0; round < PolishRounds; round++)
        {
            ofSubjects = [.. _levels.Select(levels => Middle(Channels.Select(c => levels[c] - ofChannels[c])))];
            ofChannels = [.. Channels.Select(c => Middle(_levels.Zip(ofSubjects, (levels, own) => levels[c] - own)))];
        }

        var usualSubject = Middle(ofSubjects);
        return Array.ConvertAll(ofChannels, level => level + usualSubject);
    }

    private double Entry(double[] matrix, int row, int column) => matrix[(row * _channels.Count) + column];

    private IEnumerable<string> FlatChannels() =>
        from c in Channels
        let flat = _subjects.Where((_, subject) => !double.IsFinite(_levels[subject][c])).ToList()
        where flat.Count > 0
        select flat.Count == _subjects.Count
            ? $"Channel {_channels[c]} is flat."
            : $"Channel {_channels[c]} is flat in subject {LabelFindings.Listed(flat)}.";

    private IEnumerable<string> OddChannels()
    {
        var overall = Middle(_usual);
        return from c in Channels
               where _shareUnit && _channels.Count > 2 && Math.Abs(_usual[c] - overall) > UnusualChannel
               select $"Channel {_channels[c]} has {Times(_usual[c] - overall)} than the usual channel.";
    }

    /// <summary>A subject's own level is taken out before its channels are judged.</summary>
    private IEnumerable<string> OddSubjects()
    {
        if (_subjects is [var first, var second])
        {
            // Of two, neither is the usual one.
            var gap = Middle(Channels.Select(c => _levels[0][c] - _levels[1][c]));
            var channels =
                from c in Channels
                let rest = _levels[0][c] - _levels[1][c] - gap
                where double.IsFinite(rest) && Math.Abs(rest) > Unusual
                select $"Channel {_channels[c]} has {Times(rest)} in subject {first} than in subject {second}.";
            return Math.Abs(gap) > Unusual
                ? channels.Prepend($"Subject {first} has {Times(gap)} than subject {second}.")
                : channels;
        }

        List<(double Size, string Text)> found = [];
        foreach (var (name, levels) in _subjects.Zip(_levels))
        {
            var level = Middle(Channels.Select(c => levels[c] - _usual[c]));
            found.Add((level, $"Subject {name} has {Times(level)} than the usual subject."));
            found.AddRange(
                from c in Channels
                let rest = levels[c] - _usual[c] - level
                where double.IsFinite(rest) && Math.Abs(rest) > Unusual
                select (rest, $"Channel {_channels[c]} of subject {name} has {Times(rest)} than expected."));
        }

        return found.Where(each => Math.Abs(each.Size) > Unusual)
            .OrderByDescending(each => Math.Abs(each.Size))
            .Select(each => each.Text);
    }

    private IEnumerable<string> Twins()
    {
        bool AreSame(double[] matrix, int a, int b)
        {
            var correlation = Entry(matrix, a, b) / Math.Sqrt(Entry(matrix, a, a)) / Math.Sqrt(Entry(matrix, b, b));
            return Math.Abs(correlation) > 1 - 1e-6;
        }

        return from a in Channels
               from b in Channels.Skip(a + 1)
               where Array.TrueForAll(_matrices, matrix => AreSame(matrix, a, b))
               select $"Channels {_channels[a]} and {_channels[b]} carry the same signal.";
    }
}
