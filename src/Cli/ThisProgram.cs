namespace SpdBench.Cli;

internal static class ThisProgram
{
    /// <summary>Makes the program one of a worker's slots.</summary>
    public const string SlotArgument = "--as-slot";

    /// <summary>
    /// What starts this program again, whether it was started by its own name or by <c>dotnet spdbench.dll</c>.
    /// </summary>
    public static IReadOnlyList<string> Command { get; } = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(ThisProgram).Assembly.Location]
        : [Environment.ProcessPath!];
}
