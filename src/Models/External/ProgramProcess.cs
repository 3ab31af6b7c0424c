using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace SpdBench.Models.External;

/// <summary>Starts a program without a shell, and sees it to its end.</summary>
internal static class ProgramProcess
{
    // A child that outlives the program keeps its pipes open, and must not keep the run waiting.
    public static readonly TimeSpan LastOutput = TimeSpan.FromSeconds(2);

    // 128 + SIGHUP, SIGINT, SIGKILL and SIGTERM: the machine ended the program, as it does when memory runs out.
    private static readonly int[] KilledCodes = [129, 130, 137, 143];

    /// <param name="exchange">The folder of the run's files, which becomes the last argument.</param>
    /// <exception cref="IOException">The program cannot be started, or fails.</exception>
    /// <exception cref="OperationCanceledException">It and its children have been killed.</exception>
    public static void Run(ExternalProgram program, string exchange, Action<string> log, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var process = Start(program, [exchange]);
        process.StandardInput.Close();
        var output = new ProgramOutput(log);
        var reading = Task.WhenAll(
            ProgramOutput.ReadLinesAsync(process.StandardOutput, output.Add),
            ProgramOutput.ReadLinesAsync(process.StandardError, output.Add));
        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            process.WaitForExit();
        }

        reading.Wait(LastOutput, CancellationToken.None);
        var lastLine = output.Finish();
        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            throw Ended(program, process.ExitCode, lastLine);
        }
    }

    public static IOException Ended(ExternalProgram program, int code, string? lastLine)
    {
        var said = lastLine is null ? " and wrote nothing." : $": {lastLine}";
        var message = $"the program '{program.Name}' ended with code {code}{said}";
        return KilledCodes.Contains(code) ? new IOException(message) : new ProgramFailedException(message);
    }

    /// <param name="arguments">They follow the program's own.</param>
    public static Process Start(ExternalProgram program, string[] arguments)
    {
        var executable = program.Command[0];
        var start = new ProcessStartInfo(
            Path.GetFileName(executable) == executable ? executable : Path.GetFullPath(executable, program.Folder),
            [.. program.Command.Skip(1), .. arguments])
        {
            WorkingDirectory = program.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        ThreadCounts.ForProgram(start.Environment);

        // The worker's tokens and connection strings are not the program's business, and its output is shown to others.
        foreach (var name in start.Environment.Keys.Where(
            name => name.StartsWith("SPDBENCH_", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment.TryAdd("PYTHONUNBUFFERED", "1");
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new IOException(
                $"the program '{program.Name}' cannot be started: '{executable}': {new Win32Exception(error.NativeErrorCode).Message}. Mend its command in the worker's programs file.",
                error);
        }
    }
}
