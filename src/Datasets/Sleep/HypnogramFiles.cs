using SpdBench.Datasets.Files;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Sleep;

/// <summary>Finds each recording's hypnogram: by what both paths captured, and then by how their names start.</summary>
internal sealed class HypnogramFiles(IReadOnlyList<DataFile> hypnograms)
{
    private readonly Dictionary<string, string> _taken = [];

    /// <exception cref="InputException">There is none, or more than one, or it is another recording's.</exception>
    public DataFile Of(DataFile recording)
    {
        var shared = recording.Captures.Keys.Where(key => hypnograms.All(file => file.Captures.ContainsKey(key))).ToList();
        var candidates = hypnograms.Where(file => file.Path != recording.Path
            && shared.All(key => LabelText.Key(file.Captures[key]) == LabelText.Key(recording.Captures[key]))).ToList();
        if (candidates.Count > 1 || (shared.Count == 0 && !recording.IsOnlyOne))
        {
            candidates = [.. candidates.GroupBy(file => Likeness(recording.Path, file.Path))
                .Where(group => group.Key.Letters > 0)
                .MaxBy(group => group.Key)
                ?? Enumerable.Empty<DataFile>()];
        }

        const string Cure = "Capture the same {subject}, {session} or {recording} in 'files' and in sleep.hypnograms";
        return candidates switch
        {
            [] => throw new InputException(
                $"none of sleep.hypnograms belongs to this recording. {Cure}, or leave the recording out."),
            [var only] when _taken.TryAdd(only.Path, recording.Name) => only,
            [var only] => throw new InputException(
                $"its hypnogram would be {only.Name}, which is that of {_taken[only.Path]}. {Cure}, or leave one of them out."),
            _ => throw new InputException(
                $"its hypnogram could be any of {LabelText.List(candidates.Select(file => file.Name))}. {Cure}."),
        };
    }

    /// <summary>
    /// How many letters two names start with in common: SC4001E0-PSG and SC4001EC-Hypnogram have seven. Names that part
    /// within a number have none, since they number different nights. Lying in one folder breaks a tie.
    /// </summary>
    private static (int Letters, bool SameFolder) Likeness(string recording, string hypnogram)
    {
        var a = Path.GetFileName(recording).ToUpperInvariant();
        var b = Path.GetFileName(hypnogram).ToUpperInvariant();
        var common = a.AsSpan().CommonPrefixLength(b);
        var digits = new[] { a.ElementAtOrDefault(common - 1), a.ElementAtOrDefault(common), b.ElementAtOrDefault(common) }.Count(char.IsAsciiDigit);
        return (digits > 1 ? 0 : common, Path.GetDirectoryName(recording) == Path.GetDirectoryName(hypnogram));
    }
}
