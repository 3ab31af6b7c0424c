using SpdBench.Sweeps;

namespace SpdBench.Cli.Terminal;

/// <summary>
/// A program that drives this command, as the Python package does, says so with <c>SPDBENCH_CLIENT=1</c>. Standard error
/// then has one JSON object to a line, and any input, or its end, counts as Ctrl-C. That works on every system, and
/// also when the program is killed.
/// </summary>
internal static class Client
{
    public static bool IsPresent { get; } = Options.Variable("SPDBENCH_CLIENT") == "1";

    /// <summary>A note whose text starts with <c>warning: </c> or <c>error: </c> is of that kind.</summary>
    public static void Tell(string note)
    {
        var (kind, text) = note.Split(": ", 2) is [("warning" or "error" or "failed") and var start, var rest]
            ? (start, rest)
            : ("note", note);
        Console.Error.WriteLine(Json.Write(new { Kind = kind, Text = text }));
    }

    public static void TellProgress(double share, string text) =>
        Console.Error.WriteLine(Json.Write(new { Kind = "progress", Text = text, Share = share }));

    public static void OnInterrupt(Action interrupt) => new Thread(() =>
    {
        using var input = Console.OpenStandardInput();
        input.ReadByte();
        interrupt();
    })
    { IsBackground = true }.Start();
}
