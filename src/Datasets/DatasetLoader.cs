using System.Security.Cryptography;
using System.Text;
using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Labels;
using SpdBench.Datasets.Loading;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets;

/// <summary>Turns an entry of a sweep's <c>datasets</c> into samples.</summary>
public static class DatasetLoader
{
    /// <summary>Keys that lead to other files than an upload's own.</summary>
    private static readonly string[] OutwardKeys = ["files", "source", "generator", "labels", "sleep"];

    /// <exception cref="InputException">The files or the keys need mending.</exception>
    public static async Task<Dataset> LoadAsync(DatasetSpec spec, LoadContext context, CancellationToken cancellation = default)
    {
        spec.Validate();
        switch (EntryOf(spec))
        {
            case GeneratedEntry entry:
                var generated = await Task.Run(() => entry.Generate(spec), cancellation);
                return generated with { Description = Description.Of(generated.Samples, new ReadingLog()) };
            case PublishedEntry entry:
                spec = await entry.FetchAsync(spec, context, cancellation);
                break;
        }

        // A thread of its own leaves the whole pool to the readers that it waits for.
        return await Task.Factory.StartNew(
            () => FileLoader.Load(spec, context, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Loads one file that someone sent, with their keys. No file outside its folder is opened.</summary>
    public static Task<Dataset> LoadUploadAsync(string path, MapNode options, CancellationToken cancellation = default)
    {
        options.Allow("upload option", [.. ParameterSet.Keys(typeof(DatasetSpec)).Except(OutwardKeys)]);
        var spec = ParameterSet.Bind<DatasetSpec>(
            options.With("files", new ScalarNode(Path.GetFileName(path), quoted: true)), "the upload");
        var context = new LoadContext { BaseFolder = Path.GetDirectoryName(Path.GetFullPath(path))!, Confined = true };
        return LoadAsync(spec, context, cancellation);
    }

    /// <summary>
    /// Text that changes whenever loading could give other samples: a hash of the keys, this library's build, and each
    /// file's name and
    /// <see cref="FileStamp"/>. Take it again after a load that may have downloaded something.
    /// </summary>
    public static string Fingerprint(DatasetSpec spec, LoadContext context)
    {
        var files = EntryOf(spec) switch
        {
            GeneratedEntry => [],
            PublishedEntry entry => entry.KeptFiles(context)
                .Concat(LabelFiles.Find(spec.Labels, context).Select(file => file.Path)),
            _ => FileLoader.FilesRead(spec, context),
        };
        var text = new StringBuilder(ParameterSet.ToJson(spec).ToJsonString())
            .Append(typeof(DatasetLoader).Module.ModuleVersionId)
            .Append(typeof(InputException).Module.ModuleVersionId);
        foreach (var line in files.ToArray().AsParallel().AsOrdered().Select(path => $"\0{path}\0{FileStamp.Of(path)}"))
        {
            text.Append(line);
        }

        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())));
    }

    private static CatalogueEntry? EntryOf(DatasetSpec spec) =>
        spec.Source is null
            ? null
            : DatasetCatalogue.Find(spec.Source) ?? throw new InputException(DatasetCatalogue.Unknown(spec.Source));
}
