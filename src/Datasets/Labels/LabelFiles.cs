using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Labels;

/// <summary>Finds what <c>labels</c> names, which is one file for the whole data set or one for each recording.</summary>
internal static class LabelFiles
{
    public static bool IsPattern(string? labels, LoadContext context) => labels is not null
        && UserPath.Resolve(labels, context.BaseFolder) is var path
        && !File.Exists(path)
        && (Directory.Exists(path) || FilePattern.HasWildcard(labels));

    public static IReadOnlyList<DataFile> Find(string? labels, LoadContext context) =>
        labels is null ? []
        : IsPattern(labels, context) ? FilePattern.Find([labels], context.BaseFolder, MayHoldLabels)
        : [new DataFile(UserPath.Resolve(labels, context.BaseFolder), [])];

    /// <summary>Reads the label files, and gives each data file's, by its path.</summary>
    public static Dictionary<string, LabelJoin> Join(InputFiles inputs, DatasetSpec spec, ReadingLog log)
    {
        var joins = new Dictionary<string, LabelJoin>();
        if (inputs.Labels.Count == 0)
        {
            return joins;
        }

        var pair = inputs.LabelsArePaired ? Pairing(inputs.Labels, inputs.Data, spec) : _ => inputs.Labels[0];
        foreach (var files in inputs.Data.GroupBy(file => pair(file).Path))
        {
            var join = new LabelJoin(
                LabelTable.Read(files.Key, spec, log.Warnings), [.. files], spec, inputs.LabelsArePaired, log);
            foreach (var file in files)
            {
                joins[file.Path] = join;
            }
        }

        return joins;
    }

    /// <summary>
    /// A recording's label file captures the same as the recording does. If that leaves a choice, it also has the recording's
    /// name, or is the only one in its folder. Names that are merely alike, as A01T and A01E are, make no pair.
    /// </summary>
    private static Func<DataFile, DataFile> Pairing(
        IReadOnlyList<DataFile> labels, IReadOnlyList<DataFile> recordings, DatasetSpec spec)
    {
        string[] shared =
            [.. labels[0].Captures.Keys.Where(key => labels.Concat(recordings).All(file => file.Captures.ContainsKey(key)))];
        string Captured(DataFile file) => string.Join('\0', shared.Select(key => LabelText.Key(file.Captures[key])));
        var byCaptures = labels.ToLookup(Captured);
        var byName = labels.ToLookup(file => (Captured(file), OwnName(file)));
        var byFolder = labels.ToLookup(file => (Captured(file), Path.GetDirectoryName(file.Path)));
        var siblings = recordings.ToLookup(Captured);
        var namesakes = recordings.ToLookup(file => (Captured(file), OwnName(file)));

        // Without a wildcard, the pattern itself says that there is one label file for all that capture the same.
        var mayHaveMore = spec.Labels!.AsSpan().ContainsAny('*', '?');
        return recording =>
        {
            var captured = Captured(recording);
            if (shared.Length > 0 && byCaptures[captured].ToArray() is [var captor]
                && !(mayHaveMore && IsForAnother(captor, recording, siblings[captured])))
            {
                return captor;
            }

            var name = OwnName(recording);
            var beside = byFolder[(captured, Path.GetDirectoryName(recording.Path))];
            var named = Nearest([.. byName[(captured, name)]], recording, namesakes[(captured, name)]);
            return TheOnly(named.Length > 0 ? named : [.. beside.Where(file => OwnName(file) == "")], recording);
        };
    }

    private static bool MayHoldLabels(string path) => FileKinds.IsData(path) && !FileKinds.IsRecording(path);

    private static DataFile TheOnly(DataFile[] found, DataFile recording)
    {
        if (found is [var only])
        {
            return only;
        }

        var problem = found.Length == 0
            ? "no file under 'labels' belongs to it"
            : $"its labels could be in any of {LabelText.List(found.Select(file => file.Name))}";
        throw new InputException(
            $"{problem}. Give each label file its recording's name, "
            + "or capture the same {subject}, {session} or {recording} in 'files' and 'labels'.",
            new Place(recording.Path));
    }

    /// <summary>Whether a label file is named for another run, or lies nearer to another recording.</summary>
    private static bool IsForAnother(DataFile labels, DataFile recording, IEnumerable<DataFile> siblings)
    {
        static string Form(string name) => string.Join(' ', name.Split(' ').Select(word => IdText.IsNumber(word) ? "#" : word));
        var name = OwnName(labels);
        var own = OwnName(recording);
        var isOtherName = name != own && name != ""
            && (Form(name) == Form(own) || siblings.Any(other => OwnName(other) == name));
        return isOtherName || IsNearerToAnother(labels, recording, siblings);
    }

    /// <summary>Of files with one name in several folders, those whose folders are most like the recording's.</summary>
    /// <param name="namesakes">The recordings of that name, which keep their own label files.</param>
    private static DataFile[] Nearest(DataFile[] files, DataFile recording, IEnumerable<DataFile> namesakes)
    {
        var folder = Path.GetDirectoryName(recording.Path);
        if (Array.FindAll(files, file => Path.GetDirectoryName(file.Path) == folder) is [_, ..] beside)
        {
            return beside;
        }

        var nearest = files.GroupBy(file => Likeness(file, recording)).MaxBy(group => group.Key)?.ToArray() ?? [];
        return Array.FindAll(nearest, file => !IsNearerToAnother(file, recording, namesakes));
    }

    private static bool IsNearerToAnother(DataFile labels, DataFile recording, IEnumerable<DataFile> others)
    {
        var own = Likeness(labels, recording);
        return !own.SameFolder && others.Any(other => Likeness(labels, other).CompareTo(own) > 0);
    }

    /// <summary>Compared in this order. The ending tells 1/2 from 2/1.</summary>
    private static (bool SameFolder, int SharedNames, int SharedEnding) Likeness(DataFile one, DataFile other)
    {
        static string[] Folders(DataFile file) => Path.GetDirectoryName(file.Path)!.Split('/', '\\');
        var mine = Folders(one);
        var theirs = Folders(other);
        var ending = Enumerable.Reverse(mine).Zip(Enumerable.Reverse(theirs))
            .TakeWhile(pair => pair.First == pair.Second).Count();
        var counts = theirs.CountBy(name => name).ToDictionary();
        var shared = mine.CountBy(name => name).Sum(count => Math.Min(count.Value, counts.GetValueOrDefault(count.Key)));
        return (mine.SequenceEqual(theirs), shared, ending);
    }

    private static string OwnName(DataFile file) =>
        string.Join(' ', IdText.Words(Path.GetFileNameWithoutExtension(file.Path)).Where(word => !IsFiller(word)));

    /// <summary>Words that say what a file holds, and not which recording it is about.</summary>
    private static bool IsFiller(string word) =>
        word is "LABEL" or "LABELS" or "TRUE" or "CLASS" or "CLASSES" or "CLASSLABEL" or "TARGET"
        or "TARGETS" or "DATA" or "SIGNAL" or "SIGNALS" or "EEG" or "MEG" or "RAW" or "EPO" or "EPOCHS" or "X" or "Y";
}
