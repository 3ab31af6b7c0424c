using System.CommandLine;
using System.Data.Common;
using System.Net.Sockets;
using System.Text;
using SpdBench.Cli.Commands;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs;
using SpdBench.Service;
using SpdBench.Storage.Ledger;

namespace SpdBench.Cli;

/// <summary>All the commands, and how their errors become messages and exit codes.</summary>
internal static class CommandTree
{
    public static RootCommand Build() => new("Runs benchmark sweeps on SPD matrices, and says whether they reproduce the paper.")
    {
        Options.Home,
        RunCommand.Create(),
        ReproduceCommand.Create(),
        InitCommand.Create(),
        ServeCommand.Create(),
        WorkerCommand.Create(),
        SubmitCommand.Create(),
        StatusCommand.Create(),
        ControlCommand.Create(SweepAction.Pause, "Start no more of a sweep's runs; those under way finish."),
        ControlCommand.Create(SweepAction.Resume, "Go on with a paused or cancelled sweep."),
        ControlCommand.Create(SweepAction.Cancel, "Stop a sweep. Its finished runs are kept."),
        ControlCommand.Create(SweepAction.Retry, "Queue a sweep's failed runs again."),
        DeleteCommand.Create(),
        ReportCommand.Create(),
        CompareCommand.Create(),
        FitCommand.Create(),
        PredictCommand.Create(),
        DatasetsCommand.Create(),
        LeadFieldCommand.Create(),
        PapersCommand.Create(),
        FilesCommand.Create(),
        FilesCommand.CreateGc(),
        ModelsCommand.Create(),
        SchemaCommand.Create(),
        TokensCommand.Create(),
        CertificatesCommand.Create(),
        DoctorCommand.Create(),
    };

    public static async Task<int> RunAsync(string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(false);
        var parsed = Build().Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            return Fail($"{string.Join(" ", parsed.Errors.Select(error => error.Message))} See --help.", ExitCode.BadInput);
        }

        if (Array.IndexOf(args, "") is >= 0 and var empty)
        {
            return Fail(
                $"{(empty == 0 ? "the command" : $"the value after '{args[empty - 1]}'")} is empty. Is a variable not set?",
                ExitCode.BadInput);
        }

        using var interruption = new Interruption();
        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, interruption.Token);
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error) when (error is InputException or NotFoundException or ConflictException or PlatformNotSupportedException)
        {
            return Fail(error.Message, ExitCode.BadInput);
        }
        catch (Exception error) when (Unavailable(error) is { } cause)
        {
            return Fail(cause, ExitCode.Failed);
        }
    }

    private static string? Unavailable(Exception error) => error switch
    {
        DbException => $"the database cannot be used: {error.Message}",
        HttpRequestException or IOException or UnauthorizedAccessException or SocketException => error.Message,
        _ => error.InnerException is { } inner ? Unavailable(inner) : null,
    };

    private static int Fail(string message, int code)
    {
        Output.Note($"error: {message}");
        return code;
    }
}
