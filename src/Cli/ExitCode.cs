namespace SpdBench.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Some runs failed or were cancelled, or a server or database could not be used.</summary>
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>As a shell reports Ctrl-C.</summary>
    public const int Interrupted = 130;
}
