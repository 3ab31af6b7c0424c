using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SpdBench.Planning.Documents;

/// <summary>Writes a document as YAML that reads back the same.</summary>
internal static class YamlText
{
    /// <summary>A sweep file: each data set and configuration a block, and what they hold, or each layer, on one line.</summary>
    public static string Sweep(MapNode sweep) => Write(sweep, blockLevels: 3);

    public static string Inline(JsonNode value) => Write(Node.FromJson(value), blockLevels: 0).Trim();

    private static string Write(Node node, int blockLevels)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(
            text, new EmitterSettings().WithBestWidth(int.MaxValue).WithIndentedSequences().WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, node, blockLevels);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static int LevelsOf(MapEntry entry, int blockLevels) => entry switch
    {
        { Key: "datasets" or "configs", Value: ListNode { Items: [MapNode, ..] } } => blockLevels - 1,
        _ when blockLevels > 0 && HoldsLayers(entry) => 1,
        _ => 0,
    };

    private static bool HoldsLayers(MapEntry entry) => entry.Key == "layers" || HoldsLayers(entry.Value);

    private static bool HoldsLayers(Node node) => node switch
    {
        MapNode map => map.Entries.Any(HoldsLayers),
        ListNode list => list.Items.Any(HoldsLayers),
        _ => false,
    };

    private static void Emit(Emitter emitter, Node node, int blockLevels)
    {
        switch (node)
        {
            case MapNode map:
                emitter.Emit(new MappingStart(
                    default, default, isImplicit: true, blockLevels > 0 ? MappingStyle.Block : MappingStyle.Flow));
                foreach (var entry in map.Entries)
                {
                    emitter.Emit(new Scalar(entry.Key));
                    Emit(emitter, entry.Value, LevelsOf(entry, blockLevels));
                }

                emitter.Emit(new MappingEnd());
                break;
            case ListNode list:
                emitter.Emit(new SequenceStart(
                    default, default, isImplicit: true, blockLevels > 0 ? SequenceStyle.Block : SequenceStyle.Flow));
                foreach (var item in list.Items)
                {
                    Emit(emitter, item, blockLevels > 0 && HoldsLayers(item) ? 1 : blockLevels - 1);
                }

                emitter.Emit(new SequenceEnd());
                break;
            case ScalarNode scalar:
                // Text such as 001 or null needs its quotes to stay text.
                var needsQuotes = scalar.Quoted
                    && new ScalarNode(scalar.Text).ToJson()?.GetValueKind() != System.Text.Json.JsonValueKind.String;
                emitter.Emit(new Scalar(
                    default,
                    default,
                    scalar.IsNull ? "null" : scalar.Text,
                    needsQuotes ? ScalarStyle.DoubleQuoted : ScalarStyle.Any,
                    true,
                    true));
                break;
        }
    }
}
