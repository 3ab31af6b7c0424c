using SpdBench.Datasets.Files;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Downloads;

/// <summary>
/// The folder that holds one published data set. What is there already, downloaded or put there by hand, is used as it
/// is.
/// </summary>
internal sealed class DownloadFolder(string folder, LoadContext context, CancellationToken cancellation)
{
    public Task DownloadAsync(string url, string file) =>
        Downloader.FetchAsync(new Uri(url), Path.Join(folder, file), context, cancellation);

    /// <summary>Unless the files are there, fetches an archive and unpacks it.</summary>
    /// <param name="archive">The name to keep it under, beside the folder, where two data sets can share it.</param>
    /// <param name="inner">The archive inside it that holds the files, if they are packed twice.</param>
    public async Task UnpackAsync(DatasetSpec spec, string url, string archive, string? inner = null)
    {
        if (spec.Files!.Any(Holds))
        {
            return;
        }

        var path = Path.Join(Path.GetDirectoryName(folder), archive);
        await Downloader.FetchAsync(new Uri(url), path, context, cancellation);
        context.Progress?.Invoke($"unpacking {archive}");

        // Hidden from the file patterns until it is whole.
        var work = Directory.CreateDirectory(Path.Join(folder, $".{Guid.NewGuid():N}")).FullName;
        try
        {
            var content = Path.Join(work, "outer");
            Archives.Unpack(path, content, cancellation);
            if (inner is not null)
            {
                var packed = Directory.EnumerateFiles(content, inner, SearchOption.AllDirectories).FirstOrDefault()
                    ?? throw new InputException(
                        $"it holds no {inner}. Get that data set from its authors, and unpack it in {folder}.", new Place(path));
                Archives.Unpack(packed, content = Path.Join(work, "inner"), cancellation);
            }

            Directory.Move(content, Path.Join(folder, "unpacked"));
        }
        catch (IOException error)
        {
            // Another process may have unpacked it meanwhile.
            await Require(spec, $"{archive}, which could not be unpacked ({error.Message}),");
        }
        finally
        {
            Directory.Delete(work, recursive: true);
        }
    }

    /// <summary>For data that have no known address.</summary>
    public Task Require(DatasetSpec spec, string what) => spec.Files!.Any(Holds)
        ? Task.CompletedTask
        : throw new InputException(
            $"the files of '{Path.GetFileName(folder)}' are not here. Put {what} in {folder}; or name your own copy under 'files'.");

    public bool Holds(string pattern) => FilePattern.Matches(pattern, folder, FileKinds.IsData);
}
