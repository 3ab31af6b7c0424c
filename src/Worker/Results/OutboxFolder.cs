using System.Text.Json;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Results;

/// <summary>Outcomes that share a file, which is deleted when all of them have been delivered.</summary>
/// <param name="Path">Null when the disk would not take it.</param>
internal sealed record Parcel(Outcome[] Outcomes, string? Path)
{
    public long Bytes { get; } = Outcomes.Sum(outcome => outcome.Detail?.LongLength ?? 0);
}

/// <summary>Undelivered outcomes on disk, where the next worker to start in this home finds them.</summary>
internal sealed class OutboxFolder(string folder)
{
    /// <summary>Less work than this is done again sooner than a disk is flushed for it.</summary>
    private const double WorthFlushingSeconds = 1;

    public static void Remove(Parcel parcel) => BestEffort.Try(() =>
    {
        if (parcel.Path is not null)
        {
            File.Delete(parcel.Path);
        }
    });

    /// <summary>A full disk must not cost the copy in memory.</summary>
    public Parcel Save(Outcome[] outcomes)
    {
        var path = Path.Combine(folder, $"{Guid.NewGuid():N}.json");
        try
        {
            Directory.CreateDirectory(folder);
            using var file = File.Create(path);
            JsonSerializer.Serialize(file, outcomes, Json.Options);
            file.Flush(flushToDisk: outcomes.Sum(outcome => outcome.Result?.Seconds) >= WorthFlushingSeconds);
            return new(outcomes, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            BestEffort.Try(() => File.Delete(path));
            return new(outcomes, null);
        }
    }

    public IEnumerable<Parcel> Recover() =>
        (Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json") : []).Select(Read).OfType<Parcel>();

    private static Parcel? Read(string path)
    {
        try
        {
            // Earlier releases wrote one outcome to a file.
            var text = File.ReadAllText(path);
            return new(text.StartsWith('[') ? Json.Read<Outcome[]>(text) : [Json.Read<Outcome>(text)], path);
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            // Another worker in this home has just delivered it, or the machine went down while it was written.
            return null;
        }
    }
}
