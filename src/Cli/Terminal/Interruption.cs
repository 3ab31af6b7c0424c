using System.Runtime.InteropServices;

namespace SpdBench.Cli.Terminal;

/// <summary>The first Ctrl-C or SIGTERM asks the command to stop in good order; a second Ctrl-C ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;

    public Interruption()
    {
        _registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];
        if (Client.IsPresent)
        {
            Client.OnInterrupt(_source.Cancel);
        }
    }

    public CancellationToken Token => _source.Token;

    /// <summary>The source is left alone: it has no timer to free, and a client may interrupt until the very end.</summary>
    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = !_source.IsCancellationRequested || signal.Signal == PosixSignal.SIGTERM;
        _ = _source.CancelAsync();
    }
}
