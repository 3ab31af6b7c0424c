using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Inputs.Text;
using SpdBench.Models.Configs;
using SpdBench.Models.Sources;
using SpdBench.Planning.Documents;
using SpdBench.Planning.Recipes;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning;

/// <summary>A sweep file on the client's side, which alone opens the paths that it names.</summary>
public sealed class SweepPackage
{
    private readonly SweepFile _file;
    private readonly MapNode _inlined;
    private readonly LeadFieldResolver _leadFields;

    private SweepPackage(string path, string text, string folder, Action<string> warn)
    {
        Path = path;
        Text = text;
        Folder = folder;
        _file = SweepFile.Parse(Yaml.Parse(text, path));
        _leadFields = new(folder, canStore: true, warn);
        _inlined = Inline(_file.Root, folder, _leadFields);
        Replacements = [.. Replacement.Between(_file.Root, _inlined)];
    }

    public string Path { get; }

    public string Text { get; }

    /// <summary>The content of the files that it names besides its data.</summary>
    public IReadOnlyList<Replacement> Replacements { get; }

    /// <summary>
    /// The data sets that are stored already, by their names in the sweep, each with what its <c>source</c> says.
    /// </summary>
    public IEnumerable<(string Name, string Source)> Uploads =>
        _file.Datasets.Where(entry => entry.Spec.IsUploaded).Select(entry => (entry.Name, entry.Spec.Source!));

    public bool NeedsCuda => _file.Settings.Resources?.Device == DeviceKind.Cuda;

    /// <summary>What its paths start from.</summary>
    internal string Folder { get; }

    /// <summary>The sweep as a server would see it.</summary>
    internal SweepFile Inlined => SweepFile.Parse(_inlined);

    /// <exception cref="InputException">The file has a fault that shows without its data.</exception>
    /// <param name="folder">What its paths start from, if not the file's own folder.</param>
    public static SweepPackage Read(string path, Action<string> warn, string? folder = null) =>
        new(path, ReadText(path, warn), folder is null ? FolderOf(path) : System.IO.Path.GetFullPath(folder), warn);

    /// <summary>A sweep that was written by a program. Its paths start from the working folder.</summary>
    /// <param name="name">What error messages call the text.</param>
    public static SweepPackage FromText(string text, string name, Action<string> warn) =>
        new(name, text, Environment.CurrentDirectory, warn);

    /// <summary>A recipe's file as YAML that names no other files than its data.</summary>
    /// <exception cref="InputException">It is not a valid recipe for the table.</exception>
    public static string ReadRecipe(string path, PaperTable table, Action<string> warn)
    {
        var leadFields = new LeadFieldResolver(FolderOf(path), canStore: false, warn);
        var recipe = Inline(Yaml.Parse(ReadText(path, warn), path).AsMap("a recipe"), FolderOf(path), leadFields);
        RecipeReader.Read(recipe, table);
        return YamlText.Sweep(recipe);
    }

    /// <summary>Reads each data set that is not an upload, and gives them by name.</summary>
    public async Task<IReadOnlyDictionary<string, PreparedDataset>> PrepareDatasetsAsync(
        DatasetPackager packager, CancellationToken cancellation)
    {
        var prepared = new Dictionary<string, PreparedDataset>();
        foreach (var entry in _file.Datasets.Where(entry => !entry.Spec.IsUploaded))
        {
            prepared[entry.Name] = await InputException.AtAsync(
                entry.Node.Place, () => packager.PrepareAsync(entry.Spec, Folder, cancellation));
        }

        return prepared;
    }

    /// <summary>Stores the lead fields that travel as files, to be sent as data sets under these names.</summary>
    public IReadOnlyList<(string Name, PreparedDataset File)> PrepareLeadFields(DatasetPackager packager) =>
        [.. _leadFields.Outgoing.Select(leadField => (leadField.Name, packager.Store(leadField)))];

    private static string FolderOf(string path) => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!;

    private static string ReadText(string path, Action<string> warn)
    {
        var bytes = TextFile.ReadBytes(path, Yaml.MaxBytes);
        if (TextFile.EncodingWarning(path, bytes) is { } warning)
        {
            warn(warning);
        }

        return TextFile.Decode(bytes);
    }

    private static MapNode Inline(MapNode sweep, string folder, LeadFieldResolver leadFields) =>
        (MapNode)WithFolds(SweepInliner.Inline(sweep, folder, leadFields), folder);

    /// <summary>Puts the folds of a protocol's file in its place, here and in each data set.</summary>
    private static Node WithFolds(Node node, string folder)
    {
        Node Listed(MapNode protocol) => Node.FromJson(
            ParameterSet.ToJson(InputException.At(protocol.Place, () => DatasetEntry.BindProtocol(protocol).Inline(folder))));
        MapEntry Inlined(MapEntry entry) => (entry.Key.ToLowerInvariant(), entry.Value) switch
        {
            ("datasets", _) => entry with { Value = WithFolds(entry.Value, folder) },
            ("protocol", MapNode protocol) when protocol["file"] is not null => entry with { Value = Listed(protocol) },
            _ => entry,
        };

        return node switch
        {
            ListNode list => new ListNode([.. list.Items.Select(item => WithFolds(item, folder))], list.Place),
            MapNode map => new MapNode([.. map.Entries.Select(Inlined)], map.Place),
            _ => node,
        };
    }
}
