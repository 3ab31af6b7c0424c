using System.Text.Json;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Terminal;

/// <summary>
/// Results go to standard output; progress, warnings and errors to standard error. Users' text never reaches the
/// terminal as control codes.
/// </summary>
internal static class Output
{
    public static void Line(string text = "") => Console.WriteLine(Printable(text));

    public static void Note(string text)
    {
        if (Client.IsPresent)
        {
            Client.Tell(Printable(text));
        }
        else
        {
            Console.Error.WriteLine(Printable(text));
        }
    }

    public static void Warn(string text) => Note($"warning: {text}");

    public static void AsJson<T>(T value)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, Json.Indented);
        output.WriteByte((byte)'\n');
    }

    /// <summary>As JSON when that was asked for, else for people.</summary>
    public static void Result<T>(T value, bool json, Action print)
    {
        if (json)
        {
            AsJson(value);
        }
        else
        {
            print();
        }
    }

    /// <param name="headers">
    /// A header that starts with '>' has its column aligned to the right. Empty columns are left out.
    /// </param>
    public static void Table(string[] headers, IEnumerable<string?[]> rows)
    {
        var cells = rows.Select(row => Array.ConvertAll(row, cell => (cell ?? "").ReplaceLineEndings(" "))).ToList();
        var columns = headers.Index().Where(column => cells.Exists(row => row[column.Index].Length > 0))
            .Select(column => (column.Index, Right: column.Item.StartsWith('>'), Width: Math.Max(
                column.Item.TrimStart('>').Length, cells.Max(row => row[column.Index].Length)))).ToList();
        foreach (var row in cells.Count == 0 ? [] : cells.Prepend(Array.ConvertAll(headers, header => header.TrimStart('>'))))
        {
            Line(string.Join(
                "  ",
                columns.Select(column => column.Right
                    ? row[column.Index].PadLeft(column.Width)
                    : row[column.Index].PadRight(column.Width))).TrimEnd());
        }
    }

    /// <summary>As JSON when that was asked for, else as a table, or a note when there is nothing to list.</summary>
    public static void List<T>(IReadOnlyList<T> items, bool json, string none, string[] headers, Func<T, string?[]> row) =>
        Result(items, json, items.Count == 0 ? () => Note(none) : () => Table(headers, items.Select(row)));

    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Size(long bytes) => bytes switch
    {
        < 1_000_000 => $"{bytes / 1e3:0.#} kB",
        < 1_000_000_000 => $"{bytes / 1e6:0.#} MB",
        _ => $"{bytes / 1e9:0.#} GB",
    };

    public static string Span(double seconds) => seconds switch
    {
        < 90 => $"{Math.Ceiling(seconds)} s",
        < 5400 => $"{seconds / 60:0} min",
        _ => $"{seconds / 3600:0.#} h",
    };

    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));
}
