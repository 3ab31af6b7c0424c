using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Joining;

/// <summary>The channels that several data sets all have, in the order of the first.</summary>
internal sealed class CommonChannels
{
    private readonly IReadOnlyList<JoinedPart> _parts;
    private readonly List<string> _doubts = [];

    /// <summary>For each part, where it has each common channel.</summary>
    private readonly int[][] _places;

    /// <exception cref="InputException">Their samples are not alike, or they have no channel in common.</exception>
    public CommonChannels(IReadOnlyList<JoinedPart> parts)
    {
        _parts = parts;
        foreach (var part in parts)
        {
            RequireAlike(parts[0], part);
        }

        _places = parts.All(part => NamesOf(part) is not null) ? ByName() : ByPosition();
        var first = parts[0].Samples.Shape;
        var count = _places[0].Length;
        Shape = first with
        {
            Dims = first.Kind == DataKind.Matrices ? [count, count] : [count, .. first.Dims.Skip(1)],
            Channels = NamesOf(parts[0]) is { } names ? Array.ConvertAll(_places[0], place => names[place]) : null,
        };
    }

    public DataShape Shape { get; }

    public IReadOnlyList<string> Doubts => _doubts;

    /// <summary>Writes the common channels of one of a part's samples.</summary>
    public void Pick(int part, ReadOnlySpan<double> sample, Span<double> output)
    {
        var places = _places[part];
        var ownWidth = sample.Length / CountOf(_parts[part]);
        var width = output.Length / places.Length;
        for (var channel = 0; channel < places.Length; channel++)
        {
            var from = sample.Slice(places[channel] * ownWidth, ownWidth);
            var to = output.Slice(channel * width, width);
            if (Shape.Kind != DataKind.Matrices)
            {
                from.CopyTo(to);
                continue;
            }

            for (var column = 0; column < width; column++)
            {
                to[column] = from[places[column]];
            }
        }
    }

    private static int CountOf(JoinedPart part) => part.Samples.Shape.Dims[0];

    /// <summary>Null if the channels have no names, or only the numbers that stand in for names.</summary>
    private static IReadOnlyList<string>? NamesOf(JoinedPart part) =>
        part.Samples.Shape.Channels is { } names
            && names.Count == CountOf(part)
            && !names.SequenceEqual(ChannelNames.Numbered(names.Count))
            ? names
            : null;

    private static void RequireAlike(JoinedPart first, JoinedPart other)
    {
        var ours = first.Samples.Shape;
        var theirs = other.Samples.Shape;
        var isSignal = ours.Kind == DataKind.Signals;
        string Both(object? one, object? another) => $"{first.Name} has {one}, and {other.Name} has {another}";
        static string Rate(DataShape shape) => shape.SamplingRate is { } rate ? $"{rate:G7} Hz" : "no sampling rate";
        var problem = theirs switch
        {
            { Kind: not (DataKind.Signals or DataKind.Matrices or DataKind.Vectors) } =>
                $"only epochs of one length, matrices and vectors can be joined, and {other.Name} has none of these.",
            _ when theirs.Kind != ours.Kind =>
                $"{Both(ours.Kind.ToString().ToLowerInvariant(), theirs.Kind.ToString().ToLowerInvariant())}.",
            _ when isSignal && Rate(theirs) != Rate(ours) =>
                $"{Both(Rate(ours), Rate(theirs))}. Give both the same 'resample'.",
            _ when isSignal && theirs.Dims[1] != ours.Dims[1] =>
                $"{Both($"epochs of {ours.Dims[1]} time samples", theirs.Dims[1])}. Give both a "
                + "'window' of the same length.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    private int[][] ByName()
    {
        var finders = _parts.Select(part => ChannelNames.Finder(NamesOf(part)!)).ToList();
        var common = NamesOf(_parts[0])!.Where(name => finders.TrueForAll(find => find(name) is not null)).ToList();
        if (common.Count == 0)
        {
            var lists = _parts.Select(part => $"{part.Name} has {LabelText.List(NamesOf(part)!)}");
            throw new InputException($"the data sets have no channel in common: {string.Join("; ", lists)}.");
        }

        int[][] places = [.. finders.Select(find => common.Select(name => find(name)!.Value).ToArray())];
        foreach (var (part, own) in _parts.Zip(places))
        {
            if (own.CountBy(place => place).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1 } twice)
            {
                throw new InputException(
                    $"the channel '{NamesOf(part)![twice.Key]}' of {part.Name} matches several of {_parts[0].Name}. "
                    + "Choose among them with 'channels'.");
            }
        }

        if (_parts.Any(part => CountOf(part) > common.Count))
        {
            var counts = _parts.Select(part => $"{part.Name} has {CountOf(part)}");
            _doubts.Add(
                $"Only {common.Count} channels are common ({string.Join(", ", counts)}): {LabelText.List(common)}.");
        }

        return places;
    }

    private int[][] ByPosition()
    {
        var nameless = _parts.First(part => NamesOf(part) is null).Name;
        var count = CountOf(_parts[0]);
        if (_parts.FirstOrDefault(part => CountOf(part) != count) is { } other)
        {
            throw new InputException(
                $"{_parts[0].Name} has {count} channels and {other.Name} has {CountOf(other)}, "
                + $"and those of {nameless} have no names by which to find the common ones.");
        }

        _doubts.Add($"The channels of {nameless} have no names, so all are taken to stand in the same order.");
        return [.. _parts.Select(_ => Enumerable.Range(0, count).ToArray())];
    }
}
