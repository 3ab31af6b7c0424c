using System.Diagnostics;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.External;

/// <summary>
/// A program that stays up from run to run, since starting may cost more than a fit. It reads each run's folder as a
/// line of its input, and answers with a line of its output. It ends when its input does. Use it from one thread.
/// </summary>
internal sealed class PersistentProcess : IDisposable
{
    private const int MaxWarnings = 20;
    private const string Done = "spdbench: done";
    private const string Warning = "spdbench: warning ";
    private const string Refused = "spdbench: error ";

    private readonly Process _process;
    private readonly Task _reading;
    private readonly Lock _gate = new();
    private readonly List<string> _betweenRuns = [];
    private Request? _request;

    /// <exception cref="IOException">The program cannot be started.</exception>
    public PersistentProcess(ExternalProgram program)
    {
        _process = ProgramProcess.Start(program, []);
        _reading = Task.WhenAll(
            ProgramOutput.ReadLinesAsync(_process.StandardOutput, Hear),
            ProgramOutput.ReadLinesAsync(_process.StandardError, Hear));
    }

    public bool HasExited => _process.HasExited;

    /// <exception cref="InputException">The program says that this run cannot be done.</exception>
    /// <exception cref="IOException">The program has ended.</exception>
    /// <exception cref="OperationCanceledException">It and its children have been killed.</exception>
    public void Run(ExternalProgram program, string exchange, FitContext context)
    {
        var cancellation = context.Cancellation;
        cancellation.ThrowIfCancellationRequested();
        var request = new Request(new ProgramOutput(context.Log));
        lock (_gate)
        {
            _betweenRuns.ForEach(request.Output.Add);
            _betweenRuns.Clear();
            _request = request;
        }

        using (var waiting = new CancellationTokenSource())
        using (cancellation.Register(() => _process.Kill(entireProcessTree: true)))
        {
            Send(exchange);
            Task.WaitAny([request.Answer.Task, _process.WaitForExitAsync(waiting.Token)], CancellationToken.None);
            waiting.Cancel();
        }

        if (!request.Answer.Task.IsCompleted)
        {
            _reading.Wait(ProgramProcess.LastOutput, CancellationToken.None);
        }

        var lastLine = request.Output.Finish();
        cancellation.ThrowIfCancellationRequested();
        if (!request.Answer.Task.IsCompleted)
        {
            throw ProgramProcess.Ended(program, _process.ExitCode, lastLine);
        }

        request.Warnings.ForEach(context.Warn);
        if (request.Answer.Task.Result is { } problem)
        {
            throw new InputException(problem);
        }
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    private void Send(string line)
    {
        try
        {
            _process.StandardInput.Write(line + "\n");
        }
        catch (IOException)
        {
            // It has ended, and its exit code says how.
        }
    }

    private void Hear(string line)
    {
        lock (_gate)
        {
            if (_request is null)
            {
                _betweenRuns.Add(line);
                _betweenRuns.RemoveRange(0, Math.Max(0, _betweenRuns.Count - ProgramOutput.KeptLines));
            }
            else if (line == Done || line.StartsWith(Refused, StringComparison.Ordinal))
            {
                _request.Answer.SetResult(line == Done ? null : line[Refused.Length..]);
                _request = null;
            }
            else if (line.StartsWith(Warning, StringComparison.Ordinal) && _request.Warnings.Count < MaxWarnings)
            {
                _request.Warnings.Add(line[Warning.Length..]);
            }
            else
            {
                _request.Output.Add(line);
            }
        }
    }

    private sealed record Request(ProgramOutput Output)
    {
        /// <summary>Null when the run is done; else why it cannot be.</summary>
        public TaskCompletionSource<string?> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public List<string> Warnings { get; } = [];
    }
}
