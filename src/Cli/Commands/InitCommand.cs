using System.CommandLine;
using System.Text.Json;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs;
using SpdBench.Planning;
using SpdBench.Service;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Commands;

internal static class InitCommand
{
    private const string SchemaFile = "spdbench.schema.json";

    private static readonly Argument<string> Target = new("file")
    {
        Description = "The file, or the folder, to write it to.",
        DefaultValueFactory = _ => "sweep.yaml",
    };

    public static Command Create() => new Command(
        "init",
        "Write a starter sweep, which runs as it is, and the schema that editors complete it from.") { Target }.Does(args =>
    {
        var given = args.GetRequiredValue(Target);
        var path = Directory.Exists(given) || Path.EndsInDirectorySeparator(given) ? Path.Combine(given, "sweep.yaml") : given;
        if (File.Exists(path))
        {
            throw new InputException("the file exists already. Give another name.", new Place(path));
        }

        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, $"# yaml-language-server: $schema={SchemaFile}\n{Quickstart.Sweep}");
        File.WriteAllText(
            Path.Combine(folder.FullName, SchemaFile), JsonSerializer.Serialize(new SweepPlanner().SweepSchema, Json.Indented));
        Output.Line($"Wrote {path}. Run it with: spdbench run {path}");
    });
}
