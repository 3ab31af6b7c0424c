using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.External;

/// <summary>The persistent programs that are up. Programs with one command share a process.</summary>
internal sealed class ProcessPool
{
    private const int MaxProcesses = 4;

    /// <summary>The one used longest ago first.</summary>
    private readonly List<(IReadOnlyList<string> Command, PersistentProcess Process)> _running = [];

    public void Run(ExternalProgram program, string exchange, FitContext context)
    {
        lock (_running)
        {
            var process = Of(program);
            try
            {
                process.Run(program, exchange, context);
            }
            catch (Exception error) when (error is not InputException)
            {
                End(_running.Count - 1);
                throw;
            }
        }
    }

    public void Start(ExternalProgram program)
    {
        lock (_running)
        {
            Of(program);
        }
    }

    public void EndAll()
    {
        lock (_running)
        {
            while (_running.Count > 0)
            {
                End(0);
            }
        }
    }

    private PersistentProcess Of(ExternalProgram program)
    {
        var place = _running.FindIndex(entry => entry.Command.SequenceEqual(program.Command));
        if (place >= 0 && !_running[place].Process.HasExited)
        {
            _running.Add(_running[place]);
            _running.RemoveAt(place);
            return _running[^1].Process;
        }

        if (place >= 0 || _running.Count == MaxProcesses)
        {
            End(Math.Max(place, 0));
        }

        _running.Add((program.Command, new PersistentProcess(program)));
        return _running[^1].Process;
    }

    private void End(int place)
    {
        _running[place].Process.Dispose();
        _running.RemoveAt(place);
    }
}
