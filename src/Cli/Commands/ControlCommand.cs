using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Commands;

/// <summary>Pause, resume, cancel and retry.</summary>
internal static class ControlCommand
{
    private static readonly Argument<string> Id = new("id") { Description = "The sweep's id; 'spdbench status' lists them." };

    public static Command Create(SweepAction action, string description) => new Command(Json.Word(action), description) { Id, Options.Json, Options.Server, Options.Database }
        .Asks(async (args, backend) =>
            StatusCommand.Print(await backend.ApplyAsync(args.GetRequiredValue(Id), action), args.GetValue(Options.Json)));
}
