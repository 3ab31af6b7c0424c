using System.Text.Json.Nodes;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Text;

namespace SpdBench.Sweeps.Papers;

/// <summary>Reads a row's optional cells; a column that the table lacks reads as empty.</summary>
internal readonly record struct RowReader(Table Table, TableRow Row)
{
    private static readonly string[] ProtocolKinds = ["given", "holdout", "kfold", "group_kfold", "leave_one_out", "folds"];
    private static readonly string[] ProtocolKeys =
    [
        "kind", "test", "validation", "split_seed", "folds", "per", "shuffle", "by", "held_out",
    ];

    public Place Place => new(Table.Name, Row.Line);

    public string? Text(int? column) => column is { } index && !Numbers.IsMissing(Row[index]) ? Row[index] : null;

    public Figure? Figure(int? column)
    {
        try
        {
            return Text(column) is { } text ? Papers.Figure.Parse(text, Table.DecimalMark) : null;
        }
        catch (InputException error)
        {
            throw Error(column, error.Problem);
        }
    }

    public int? Count(int? column)
    {
        // A count has no fraction, so "3,000" and "3.000" can only be thousands.
        var text = Text(column);
        var mark = text is [.., '.', _, _, _] ? DecimalMark.Comma : DecimalMark.Point;
        return text is null ? null
            : Numbers.TryParse(text, mark) is { Percent: false, Figure: >= 1 and <= int.MaxValue and var count }
                && double.IsInteger(count) ? (int)count
            : throw Error(column, "a whole number of at least 1 is expected.");
    }

    public Spread? Spread(int? column) => Text(column)?.ToLowerInvariant().TrimEnd('s') switch
    {
        null => null,
        "run" or "seed" => Papers.Spread.Runs,
        "fold" => Papers.Spread.Folds,
        "subject" => Papers.Spread.Subjects,
        _ => throw Error(column, Names.Unknown("value", Text(column)!, ["runs", "folds", "subjects"])),
    };

    /// <summary>Other words are the table's own remarks, and say nothing here.</summary>
    public Evidence? Evidence(int? column) => Text(column)?.ToLowerInvariant() switch
    {
        "authors" => Papers.Evidence.Authors,
        "transcribed" => Papers.Evidence.Transcribed,
        _ => null,
    };

    /// <summary>A protocol as a sweep file writes it, or its kind alone.</summary>
    public JsonObject? Protocol(int? column)
    {
        if (Text(column) is not { } text)
        {
            return null;
        }

        try
        {
            var written = Yaml.Parse(text.StartsWith('{') ? text : text.Contains(':') ? $"{{{text}}}" : $"{{kind: {text}}}")
                .AsMap("the protocol")
                .Allow("the protocol", ProtocolKeys);
            var protocol = new JsonObject(
                written.Entries.Select(entry => KeyValuePair.Create(entry.Key.ToLowerInvariant(), entry.Value.ToJson())));
            var kind = protocol["kind"]?.ToString().ToLowerInvariant() ?? "";
            protocol["kind"] = ProtocolKinds.Contains(kind)
                ? kind
                : throw new InputException(Names.Unknown("protocol", kind, ProtocolKinds));
            return protocol;
        }
        catch (InputException error)
        {
            throw Error(column, error.Problem);
        }
    }

    private InputException Error(int? column, string problem) =>
        Table.Error(Row, $"in column '{Table.Header[column!.Value]}', {problem}");
}
