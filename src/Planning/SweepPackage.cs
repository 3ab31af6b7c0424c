using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Inputs.Text;
using SpdBench.Models.Configs;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning;

/// <summary>A sweep file on the client's side, which alone opens the paths that it names.</summary>
public sealed class SweepPackage
{
    private readonly SweepFile _file;
    private readonly string _folder;

    private SweepPackage(string path, Action<string> warn)
    {
        var bytes = TextFile.ReadBytes(path, Yaml.MaxBytes);
        (Path, Text, _folder) = (path, TextFile.Decode(bytes), System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!);
        if (TextFile.EncodingWarning(path, bytes) is { } warning)
        {
            warn(warning);
        }

        _file = SweepFile.Parse(Yaml.Parse(Text, path));
        var inlined = WithFolds(SweepInliner.Inline(_file.Root, _folder));
        Replacements = [.. Replacement.Between(_file.Root, inlined)];
    }

    public string Path { get; }

    public string Text { get; }

    /// <summary>The content of the files that it names besides its data.</summary>
    public IReadOnlyList<Replacement> Replacements { get; }

    public bool NeedsCuda => _file.Settings.Resources?.Device == DeviceKind.Cuda;

    /// <exception cref="InputException">The file has a fault that shows without its data.</exception>
    public static SweepPackage Read(string path, Action<string> warn) => new(path, warn);

    /// <summary>Reads each data set that is not an upload, and gives them by name.</summary>
    public async Task<IReadOnlyDictionary<string, PreparedDataset>> PrepareDatasetsAsync(DatasetPackager packager, CancellationToken cancellation)
    {
        var prepared = new Dictionary<string, PreparedDataset>();
        foreach (var entry in _file.Datasets.Where(entry => !entry.Spec.IsUploaded))
        {
            prepared[entry.Name] = await InputException.AtAsync(entry.Node.Place, () => packager.PrepareAsync(entry.Spec, _folder, cancellation));
        }

        return prepared;
    }

    /// <summary>Puts the folds of a protocol's file in its place, here and in each data set.</summary>
    private Node WithFolds(Node node) => node switch
    {
        ListNode list => new ListNode([.. list.Items.Select(WithFolds)]),
        MapNode map => new MapNode([.. map.Entries.Select(entry => (entry.Key.ToLowerInvariant(), entry.Value) switch
        {
            ("datasets", _) => entry with { Value = WithFolds(entry.Value) },
            ("protocol", MapNode protocol) when protocol["file"] is not null =>
                entry with { Value = Node.FromJson(ParameterSet.ToJson(InputException.At(protocol.Place, () => DatasetEntry.BindProtocol(protocol).Inline(_folder)))) },
            _ => entry,
        })]),
        _ => node,
    };
}
