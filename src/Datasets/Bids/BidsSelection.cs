using SpdBench.Datasets.Files;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Bids;

/// <summary>Chooses files by the entities in their names, and takes their subject and session from them.</summary>
internal static class BidsSelection
{
    private const string Datatype = "datatype";

    public static DataFile[] Apply(DataFile[] files, DatasetSpec spec, LoadContext context, bool wholeFolder, ReadingLog log)
    {
        foreach (var (key, wanted) in spec.Bids ?? new Dictionary<string, IReadOnlyList<string>>())
        {
            files = Choose(
                files, key.ToLowerInvariant() switch { "subject" => "sub", "session" => "ses", var entity => entity }, wanted);
        }

        bool IsInDataset(DataFile file) =>
            BidsName.OfRecording(file.Path) is not null && BidsFolder.IsRoot(BidsName.Levels(file.Path, context)[^1]);
        if (!wholeFolder && !files.All(IsInDataset))
        {
            return files;
        }

        if (wholeFolder)
        {
            CheckOneKind(files);
        }

        var tasks = Values(files, "task");
        if (tasks.Length > 0)
        {
            log.Note(Description.Tasks, LabelText.List(tasks));
        }

        if (wholeFolder && tasks.Length > 1 && spec.EventsByFile is null
            && spec.Bids?.Keys.Contains("task", StringComparer.OrdinalIgnoreCase) != true)
        {
            log.Warnings.Add(
                $"the tasks {LabelText.List(tasks)} are all read as one. Choose among them with 'bids: {{task: …}}'.");
        }

        var anySession = Values(files, "ses").Length > 0;
        return Array.ConvertAll(files, file => Named(file, anySession, wholeFolder));
    }

    private static DataFile Named(DataFile file, bool anySession, bool wholeFolder)
    {
        var captures = file.Captures.ToBuilder();
        captures.TryAdd("subject", Value(file, "sub")!);
        if (anySession)
        {
            captures.TryAdd("session", Value(file, "ses") ?? "none");
        }

        if (wholeFolder)
        {
            var stem = Path.GetFileNameWithoutExtension(file.Path);
            captures["recording"] = stem[..stem.LastIndexOf('_')];
        }

        return file with { Captures = captures.ToImmutable() };
    }

    private static DataFile[] Choose(DataFile[] files, string entity, IReadOnlyList<string> wanted)
    {
        var present = Values(files, entity);
        if (present.Length == 0)
        {
            var entities = files.SelectMany(file => BidsName.Of(file.Path)?.Entities.Keys ?? []).Append(Datatype).Distinct();
            throw new InputException($"'bids' has an {Names.Unknown("entity", entity, entities)}");
        }

        string Key(string value) => LabelText.Key(
            value.StartsWith($"{entity}-", StringComparison.OrdinalIgnoreCase) ? value[(entity.Length + 1)..] : value);
        if (wanted.DefaultIfEmpty("").FirstOrDefault(value => !present.Select(Key).Contains(Key(value))) is { } absent)
        {
            throw new InputException($"'bids' has an {Names.Unknown(entity, absent, present)}");
        }

        return Array.FindAll(files, file => Value(file, entity) is { } value && wanted.Select(Key).Contains(Key(value)));
    }

    /// <summary>The same moments must not be read twice, from another kind of sensor, format or processing.</summary>
    private static void CheckOneKind(DataFile[] files)
    {
        if (Values(files, Datatype) is { Length: > 1 } kinds)
        {
            throw new InputException(
                $"the BIDS folder holds {LabelText.List(kinds)} recordings. Choose one kind, "
                + $"as in 'bids: {{datatype: {kinds[0]}}}'.");
        }

        static string Moments(DataFile file) =>
            string.Join('_', BidsName.Of(file.Path)!.Entities.Where(entity => entity.Key is not ("proc" or "desc")));
        if (files.GroupBy(Moments).FirstOrDefault(group => group.Count() > 1)?.ToArray() is [var one, var other, ..])
        {
            throw new InputException(
                $"{one.Name} and {other.Name} are forms of one recording. Choose one with 'bids', "
                + "or name the files with a pattern.");
        }
    }

    private static string[] Values(DataFile[] files, string entity) =>
        LabelText.Sorted(files.Select(file => Value(file, entity)).OfType<string>());

    private static string? Value(DataFile file, string entity) =>
        entity == Datatype ? BidsName.Of(file.Path)?.Suffix : BidsName.Of(file.Path)?.Entities.GetValueOrDefault(entity);
}
