using Microsoft.Extensions.Logging;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Storage.Files;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Service;

/// <summary>
/// A file of samples on its way in: an <c>.npz</c>, a MAT file, or the stored form that the command line sends.
/// </summary>
/// <param name="Name">What sweeps call it under <c>source</c>.</param>
public sealed record DatasetUpload(string Name)
{
    /// <summary>Its ending tells the format; without one, <c>.npz</c> is assumed.</summary>
    public string? FileName { get; init; }

    /// <summary>The SHA-256 that the bytes must have.</summary>
    public string? Hash { get; init; }

    /// <summary>Where in the file the content starts, to go on with an upload that has a <see cref="Hash"/>.</summary>
    public long Offset { get; init; }

    /// <inheritdoc cref="DatasetNaming.IfFree"/>
    public bool IfFree { get; init; }

    /// <summary>Keys as under <c>datasets[]</c>, such as <c>task</c> and <c>on_invalid</c>.</summary>
    public MapNode Options { get; init; } = MapNode.Empty;
}

/// <summary>Another name for data that are stored already.</summary>
/// <param name="Warnings">What the client noticed when it read the original files.</param>
/// <param name="IfFree">
/// Leave the name to other data that have it, as a sweep's own data do: they must not change what <c>source</c> means.
/// </param>
public sealed record DatasetNaming(string Name, IReadOnlyList<string>? Warnings = null, bool IfFree = false);

/// <summary>Takes in data sets and finds them again.</summary>
public sealed partial class DatasetService(
    DatasetStore store,
    DatasetInbox inbox,
    IncomingFiles incoming,
    ISweepPlanner planner,
    ILogger<DatasetService> logger)
{
    public const long MaxUploadBytes = 64_000_000_000;

    /// <summary>By hash, or the latest of that name; null when there is none.</summary>
    public Task<DatasetRecord?> FindAsync(
        string hashOrName, CancellationToken cancellation = default) => store.FindAsync(hashOrName, cancellation);

    public Task<Page<DatasetRecord>> ListAsync(
        Paging paging, CancellationToken cancellation = default) => store.ListAsync(paging, cancellation);

    /// <exception cref="InputException">The file cannot be read as samples, or has another hash.</exception>
    public async Task<DatasetRecord> UploadAsync(DatasetUpload upload, Stream content, CancellationToken cancellation = default)
    {
        var name = Names.Checked("the data set's name", upload.Name);
        var folder = incoming.NewFolder();
        try
        {
            // Of the user's file name, only a plain ending reaches the disk.
            var ending = Path.GetExtension(upload.FileName) is { Length: > 1 and < 10 } given
                && given[1..].All(char.IsAsciiLetterOrDigit) ? given : ".npz";
            var path = Path.Combine(folder.FullName, "upload" + ending);
            var hash = await inbox.ReceiveAsync(upload, content, path, cancellation);
            var dataset = await Task.Run(() => AddAsync(name, path, hash, upload, cancellation), cancellation);
            LogUploaded(dataset.Name, dataset.Hash, dataset.Bytes);
            return dataset;
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            LogTooLarge(name);
            throw new InputException(
                "this file must be read whole, and the server has too little memory for that. Send it with "
                + "'spdbench datasets add', which reads it on your machine.",
                new Place(upload.FileName ?? name),
                error);
        }
        catch (InputException error) when (error.Message.Contains(folder.FullName, StringComparison.Ordinal))
        {
            throw new InputException(
                error.Problem.Replace(folder.FullName + Path.DirectorySeparatorChar, ""),
                new Place(upload.FileName ?? name, error.Place?.Line),
                error);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Gives a name to stored data, or to a file in the stored form that lies in this home.</summary>
    /// <exception cref="NotFoundException">Nothing has that hash.</exception>
    public async Task<DatasetRecord> RegisterAsync(string hash, DatasetNaming naming, CancellationToken cancellation = default)
    {
        var summary = await store.FindStoredAsync(hash, cancellation) is { } known ? known.Summary
            : store.Files.Contains(hash) ? planner.Describe(store.Files.PathOf(hash))
            : throw NotFoundException.Of("data set", hash);
        return await store.RegisterAsync(
            hash,
            Names.Checked("the data set's name", naming.Name),
            summary,
            naming.Warnings ?? [],
            !naming.IfFree,
            cancellation);
    }

    private async Task<DatasetRecord> AddAsync(
        string name, string path, string hash, DatasetUpload upload, CancellationToken cancellation)
    {
        IReadOnlyList<string> warnings = [];
        if (!planner.IsStoredForm(path))
        {
            var converted = await store.Files.AddAsync(
                async file => warnings = await planner.ConvertAsync(path, upload.Options, file, cancellation));
            return await RegisterAsync(converted, new DatasetNaming(name, warnings, upload.IfFree), cancellation);
        }

        var summary = planner.Describe(path);
        if (!store.Files.Contains(hash))
        {
            await store.TakeAsync(hash, path, cancellation);
        }

        return await store.RegisterAsync(hash, name, summary, warnings, !upload.IfFree, cancellation);
    }

    [LoggerMessage(LogLevel.Information, "The data set {Name} was uploaded: {Hash}, {Bytes} bytes")]
    private partial void LogUploaded(string name, string hash, long bytes);

    [LoggerMessage(LogLevel.Warning, "The upload of the data set {Name} needs more memory than this server has")]
    private partial void LogTooLarge(string name);
}
