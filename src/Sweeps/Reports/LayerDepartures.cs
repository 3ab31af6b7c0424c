using System.Text.Json.Nodes;

namespace SpdBench.Sweeps.Reports;

/// <summary>Finds how a network's layers depart from a paper's. Each layer is <c>{kind: {parameters}}</c>.</summary>
internal static class LayerDepartures
{
    public const string Key = "layers";

    /// <summary>The first layer of another kind; or, if the kinds agree, each parameter that differs.</summary>
    public static IEnumerable<Departure?> Between(JsonArray ours, JsonArray paper, Weight weight)
    {
        for (var index = 0; index < Math.Max(ours.Count, paper.Count); index++)
        {
            if (KindAt(ours, index) != KindAt(paper, index))
            {
                return [Departure.Of($"layer {index + 1}", KindAt(ours, index), KindAt(paper, index), weight)];
            }
        }

        return from index in Enumerable.Range(0, ours.Count)
               let kind = KindAt(ours, index)
               let here = ours[index]![kind]!.AsObject()
               let there = paper[index]![kind]!.AsObject()
               from name in there.Concat(here).Select(parameter => parameter.Key).Distinct()
               from departure in name == Key
                   ? Inside(kind, Between(here[name]!.AsArray(), there[name]!.AsArray(), weight))
                   : [Departure.Between($"{kind}.{name} (layer {index + 1})", here[name], there[name], weight)]
               select departure;
    }

    private static IEnumerable<Departure?> Inside(string kind, IEnumerable<Departure?> departures) =>
        departures.OfType<Departure>().Select(departure => departure with { Note = $"in {kind}, {departure.Note}" });

    private static string KindAt(JsonArray layers, int index) => index < layers.Count ? layers[index]!.AsObject().First().Key : "none";
}
