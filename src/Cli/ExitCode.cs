namespace SpdBench.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Some runs failed or were cancelled, or a server or database could not be used.</summary>
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>
    /// From <c>worker --report-busy</c>: it was stopped while work remained. The usual code for "try again".
    /// </summary>
    public const int WorkRemains = 75;

    /// <summary>As a shell reports Ctrl-C.</summary>
    public const int Interrupted = 130;
}
