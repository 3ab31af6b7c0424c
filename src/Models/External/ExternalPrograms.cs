using SpdBench.Inputs;
using SpdBench.Inputs.Documents;

namespace SpdBench.Models.External;

/// <summary>The programs that one worker offers. They come from its own file, never from a sweep.</summary>
public sealed class ExternalPrograms
{
    private readonly Dictionary<string, ExternalProgram> _programs;

    private ExternalPrograms(IEnumerable<ExternalProgram> programs) => _programs = programs.ToDictionary(program => program.Name);

    public static ExternalPrograms None { get; } = new([]);

    /// <summary>Each program's digest, by name.</summary>
    public IReadOnlyDictionary<string, string> Digests => _programs.ToDictionary(entry => entry.Key, entry => entry.Value.Digest);

    internal ProcessPool Processes { get; } = new();

    /// <summary>Reads YAML or JSON of the form <c>name: {command: [python3, model.py], files: [model.py]}</c>.</summary>
    /// <exception cref="InputException">The file is malformed, or a file that it declares is missing.</exception>
    public static ExternalPrograms Read(string path)
    {
        var entries = Yaml.Read(path).AsMap("a programs file").Entries;
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (entries.GroupBy(
            entry => entry.Key.Trim(), StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InputException($"two programs are named '{twice.Key}'.", twice.Last().Place);
        }

        return entries.Count > 0
            ? new(entries.Select(entry => InputException.At(entry.Place, () => Parse(entry, folder))))
            : throw new InputException(
                "this file names no program. Write one as in: my-model: {command: [python3, model.py], files: [model.py]}",
                new Place(path));
    }

    /// <exception cref="IOException">There is no such program here.</exception>
    public ExternalProgram Get(string name) => _programs.GetValueOrDefault(name) ?? throw new IOException(_programs.Count == 0
        ? $"this worker offers no programs, so it cannot run '{name}'. Start it with --programs FILE."
        : Names.Unknown("program", name, _programs.Keys));

    /// <summary>Starts the persistent programs, if they all share one process.</summary>
    internal void WarmUp()
    {
        var persistent = _programs.Values.Where(program => program.IsPersistent);
        if (persistent.DistinctBy(program => string.Join('\0', program.Command)).ToList() is [var only])
        {
            Processes.Start(only);
        }
    }

    private static bool IsPersistent(Node? value) => value?.AsText("persistent").ToLowerInvariant() switch
    {
        null or "false" => false,
        "true" => true,
        _ => throw value.Error($"persistent is true or false, not {value}."),
    };

    private static ExternalProgram Parse(MapEntry entry, string folder)
    {
        var name = Names.Checked("a program's name", entry.Key);
        var keys = entry.Value.AsMap($"the program '{name}'").Allow("key of a program", "command", "files", "persistent");
        string[] Texts(string key) => [.. (keys[key]?.AsList()
            ?? []).Select(item => item.AsText($"each item of {key}") is var text && !text.Contains('\0')
            ? text
            : throw item.Error($"an item of {key} holds a null character."))];

        var command = Texts("command");
        if (command.Length == 0
            || string.IsNullOrWhiteSpace(command[0])
            || (keys["command"] is ScalarNode && command[0].Contains(' ')))
        {
            throw new InputException(
                $"the command of '{name}' must be a list of the executable and each argument, such as [python3, model.py]. No shell splits it.",
                keys["command"]?.Place);
        }

        return keys["files"] is null
            ? throw new InputException(
                $"the program '{name}' needs 'files': the files or folders that hold its code, such as [model.py]. Without them, results from before an edit would be reused.")
            : new ExternalProgram(name, command, [.. Texts("files").Select(file => file.Replace('\\', '/'))], folder)
            {
                IsPersistent = IsPersistent(keys["persistent"]),
            };
    }
}
