using System.Text.RegularExpressions;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Events;

/// <summary>Gives each file its map of events, and checks the maps against what all the files held.</summary>
internal sealed partial class EventRules
{
    private readonly Dictionary<string, EventMap> _maps = [];
    private readonly Dictionary<EventMap, List<(string File, EventTally Tally)>> _tallies = [];
    private readonly WarningList _warnings;

    public EventRules(DatasetSpec spec, IReadOnlyList<DataFile> files, WarningList warnings)
    {
        _warnings = warnings;
        foreach (var entry in spec.EventsByFile ?? [])
        {
            Assign(entry, files);
        }

        var usual = spec.Events is null ? null : new EventMap(spec.Events);
        foreach (var file in files.Where(file => spec.HasEvents && !_maps.ContainsKey(file.Path)))
        {
            _maps[file.Path] = usual ?? throw new InputException(
                "no entry of 'events_by_file' is for it. Add one, give 'events' for the other files, "
                + "or narrow 'files'.", new Place(file.Path));
        }

        foreach (var group in files.Where(file => spec.HasEvents).GroupBy(file => _maps[file.Path]))
        {
            WarnOfPhysionetRuns(group.Key, group);
        }
    }

    public EventMap? MapOf(DataFile file) => _maps.GetValueOrDefault(file.Path);

    public void Add(DataFileContext file)
    {
        if (file is { Events: { } map, Findings.Events: { } tally })
        {
            _tallies.TryAdd(map, []);
            _tallies[map].Add((file.Name, tally));
        }
    }

    public void Finish()
    {
        foreach (var (map, tallies) in _tallies)
        {
            CheckAllOccurred(map, tallies.ConvertAll(entry => entry.Tally));
            WarnOfOtherNames(map, tallies);
            CodeMeanings.Compare(tallies, _warnings);
        }
    }

    private static void CheckAllOccurred(EventMap map, List<EventTally> tallies)
    {
        if (map.Keys.FirstOrDefault(key => !tallies.Exists(tally => tally.Found.Contains(key))) is not { } absent)
        {
            return;
        }

        var met = LabelText.Sorted(tallies.SelectMany(tally => tally.Met));
        var hint = tallies.Select(tally => tally.Hint).FirstOrDefault(text => text is not null);
        if (tallies.Select(
            tally => tally.Elsewhere.GetValueOrDefault(absent)).FirstOrDefault(source => source is not null) is { } other)
        {
            throw new InputException(
                $"the event '{absent}' is in {other}, but a recording's events come from one source, "
                + $"and that one has: {LabelText.List(met, 30)}. "
                + "Choose another with 'events_from', 'event_channel' or 'event_column'.");
        }

        throw new InputException(met.Length == 0
            ? $"the event '{absent}' never occurs: the files have no events at all. "
                + (hint ?? "Name the channel that holds them under 'event_channel', or add each one's events.tsv or -eve.fif.")
            : $"the event '{absent}' never occurs in any file. Those that do are: {LabelText.List(met, 30)}. "
                + $"Mend or remove it under 'events'. {hint}".TrimEnd());
    }

    /// <summary>An event that a few files or rows spell otherwise would be lost without a trace.</summary>
    private void WarnOfOtherNames(EventMap map, List<(string File, EventTally Tally)> files)
    {
        var keys = map.Keys.Select(LabelText.Key).ToHashSet();
        foreach (var (file, tally) in files)
        {
            foreach (var name in tally.Unused.Where(name => keys.Contains(LabelText.KeyWithoutStop(name))))
            {
                _warnings.Count("events left out although they are spelt almost as one under 'events'", $"'{name}' in {file}");
            }
        }

        foreach (var key in map.Keys)
        {
            var byPresence = files.ToLookup(file => file.Tally.Found.Contains(key));
            var usual = byPresence[true].SelectMany(file => file.Tally.Met).ToHashSet();
            foreach (var (file, tally) in byPresence[false].Where(file => file.Tally.Found.Count > 0))
            {
                if (tally.Unused.Where(name => !usual.Contains(name)).ToArray() is [_, ..] own)
                {
                    _warnings.Count(
                        "files that lack one of 'events' but have other events of their own, which may be the same under another name",
                        $"{file} has no '{key}', but {LabelText.List(own, 3)}");
                }
            }
        }
    }

    private void Assign(FileEvents entry, IReadOnlyList<DataFile> files)
    {
        var map = new EventMap(entry.Events);
        foreach (var pattern in entry.Files)
        {
            var fits = FilePattern.Ending(pattern);
            var found = files.Where(file => fits(file.Path)).ToList();
            if (found.Count == 0)
            {
                throw new InputException(
                    $"'{pattern}' under 'events_by_file' fits none of the files: "
                    + $"{LabelText.List(files.Select(file => file.Name), 6)}.");
            }

            if (found.Find(file => !_maps.TryAdd(file.Path, map) && _maps[file.Path] != map) is { } twice)
            {
                throw new InputException(
                    "two entries of 'events_by_file' are for it. Narrow their patterns.", new Place(twice.Path));
            }
        }
    }

    /// <summary>Nothing in PhysioNet's motor imagery files says that T1 and T2 change their meaning from run to run.</summary>
    private void WarnOfPhysionetRuns(EventMap map, IEnumerable<DataFile> files)
    {
        var runs = files.Select(file => PhysionetRun().Match(Path.GetFileName(file.Path)))
            .Where(match => match.Success)
            .Select(match => (int)LabelText.Number(match.Groups[1].Value)!.Value);
        var leftOrRight = runs.Where(run => run >= 3).Select(run => (run - 3) % 4 < 2).Distinct();
        if (leftOrRight.Count() > 1 && map.KeyOf("T1") is { } one && map.KeyOf("T2") is { } two && map[one] != map[two])
        {
            _warnings.Add(
                "T1 and T2 are the left and right fist in PhysioNet's runs 3, 4, 7, 8, 11 and 12, "
                + "but both fists and both feet in the others, "
                + "and here both kinds of run get the same labels. Use 'events_by_file', or narrow 'files'.");
        }
    }

    [GeneratedRegex(@"^S[0-9]{3}R([0-9]{2})\.edf$", RegexOptions.IgnoreCase)]
    private static partial Regex PhysionetRun();
}
