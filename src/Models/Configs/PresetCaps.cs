using System.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Documents;

namespace SpdBench.Models.Configs;

/// <summary>Lowers a preset's counts, and those of its search, to what the data allow.</summary>
internal static class PresetCaps
{
    public static Preset Apply(Preset preset, DataShape shape, SampleLabels labels)
    {
        for (var index = 0; index < preset.Pipeline.Steps.Count - 1; index++)
        {
            var step = preset.Pipeline.Steps[index];
            if (!step.Info.Takes.Contains(shape.Kind))
            {
                break;
            }

            foreach (var (parameter, value) in step.Parameters.Entries.Select(entry => (entry.Key, entry.Value)))
            {
                if (Limit(parameter, shape) is { } most)
                {
                    preset = Cap(preset, $"{step.Name}.{parameter}", value, most);
                }
            }

            shape = preset.Pipeline.Skip(index).Take(1).OutputShape(shape, labels);
        }

        return preset;
    }

    private static int? Limit(string parameter, DataShape input) => parameter switch
    {
        "nfilter" or "nelec" => input.Dims[0],
        "factor" => Math.Max(1, input.Dims[1] / 2),
        "window" => 1 << BitOperations.Log2((uint)input.Dims[1]),
        _ => null,
    };

    private static Preset Cap(Preset preset, string key, Node value, int most)
    {
        int Capped(Node count) => Math.Min((int)((ScalarNode)count).Number!, most);
        return preset with
        {
            Pipeline = preset.Pipeline.With(key, Node.FromJson(Capped(value))),
            Search = preset.Search?[key] is { } values
                ? preset.Search.With(
                    key,
                    new ListNode([.. values.AsList().Select(Capped).Distinct().Select(count => Node.FromJson(count))]))
                : preset.Search,
        };
    }
}
