using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using SpdBench.Models.External;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>
/// The process that executes one slot's runs, so that a native crash or a lack of memory ends one attempt and no more.
/// </summary>
internal sealed class SlotProcess : IDisposable
{
    private const int ErrorLinesKept = 5;

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lastErrors = [];
    private readonly Lock _input = new();
    private volatile string? _stoppedFor;

    public SlotProcess(WorkerSettings settings)
    {
        var start = new ProcessStartInfo(settings.SlotCommand[0], settings.SlotCommand.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
        };
        ThreadCounts.ForSlot(start.Environment);

        // External programs inherit this environment.
        foreach (var secret in settings.Secrets)
        {
            start.Environment.Remove(secret);
        }

        _process = Process.Start(start)!;
        Id = _process.Id;
        _process.ErrorDataReceived += (_, line) => KeepError(line.Data);
        _process.BeginErrorReadLine();
        if (settings is { WarmsUpPrograms: true, ProgramsFile: { } programs })
        {
            Send(new SlotOrder(WarmUp: programs));
        }
    }

    public int Id { get; }

    public bool IsBeingStopped => _stoppedFor is not null;

    public bool HasExited => IsBeingStopped || _process.HasExited;

    /// <summary>Gives the run's outcome, or a crash if the process ends first.</summary>
    public async Task<Outcome> RunAsync(SlotTask task, Action<SlotNews> hear)
    {
        _lastErrors.Clear();
        Send(new SlotOrder(task));
        while (await _process.StandardOutput.ReadLineAsync() is { } line)
        {
            switch (Read(line))
            {
                case { Outcome: { } outcome }:
                    return outcome;
                case { } news:
                    hear(news);
                    break;
            }
        }

        await _process.WaitForExitAsync();
        return new Outcome(task.Lease.RunId, task.Lease.Attempt, Ending.Crashed)
        {
            Error = _stoppedFor ?? $"{DescribeExit(_process.ExitCode)} {string.Join(" ", _lastErrors)}".Trim(),
        };
    }

    public void Interrupt(Interruption interruption) => Send(new SlotOrder(Interruption: interruption));

    public void TellSent(TimeSpan took) => Send(new SlotOrder(SendingSeconds: took.TotalSeconds));

    /// <param name="cause">The error of its run, if it has one.</param>
    public void Kill(string cause = "The run did not stop when it was told to.")
    {
        _stoppedFor = cause;
        try
        {
            _process.Kill(entireProcessTree: true);
        }
        catch (InvalidOperationException)
        {
            // Its slot has let go of it meanwhile.
        }
    }

    /// <summary>The process exits when its input ends, as it does when the worker dies.</summary>
    public void Dispose()
    {
        Use(input => input.Close());
        _process.Dispose();
    }

    private static SlotNews? Read(string line)
    {
        try
        {
            return SlotWire.Read<SlotNews>(line);
        }
        catch (System.Text.Json.JsonException)
        {
            // The last line of a process that died while writing it.
            return null;
        }
    }

    private static string DescribeExit(int code) => code switch
    {
        128 + 9 =>
            "The run's process was killed (SIGKILL), as happens when memory runs out. "
            + "Give the worker fewer slots, or the sweep 'resources: {memory: …}'.",
        > 128 and < 160 => $"The run's process crashed with signal {code - 128}.",
        _ => $"The run's process ended with exit code {code}.",
    };

    private void Send(SlotOrder order) => Use(input => input.WriteLine(SlotWire.Write(order)));

    private void Use(Action<StreamWriter> use)
    {
        try
        {
            lock (_input)
            {
                use(_process.StandardInput);
            }
        }
        catch (IOException)
        {
            // It has died, which the end of its output tells.
        }
    }

    private void KeepError(string? line)
    {
        if (!string.IsNullOrWhiteSpace(line) && !line.StartsWith("   at ", StringComparison.Ordinal))
        {
            _lastErrors.Enqueue(line);
        }

        if (_lastErrors.Count > ErrorLinesKept)
        {
            _lastErrors.TryDequeue(out _);
        }
    }
}
