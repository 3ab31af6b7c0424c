using System.CommandLine;
using SpdBench.Cli.Terminal;
using SpdBench.Planning;

namespace SpdBench.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create() => new Command(
        "schema", "Print the JSON Schema of sweep files, for editors.").Does(_ => Output.AsJson(new SweepPlanner().SweepSchema));
}
