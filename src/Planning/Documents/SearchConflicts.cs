using SpdBench.Models.Pipelines;

namespace SpdBench.Planning.Documents;

/// <summary>Refuses what <c>tune</c> can do inside a run, and <c>search</c> cannot do across runs.</summary>
internal static class SearchConflicts
{
    public static void Refuse(IEnumerable<ConfigEntry> configs, SweepSettings settings)
    {
        foreach (var config in configs)
        {
            if (config.Node["search"] is not { } search)
            {
                continue;
            }

            // A winner that was chosen on the true labels would make p too small.
            if (settings.Permutations > 0)
            {
                throw search.Error("'permutations' would have to repeat the search for each shuffle. Use 'tune'.");
            }

            var steps = config.Node["pipeline"] is { } pipeline ? PipelineSpec.Parse(pipeline).CalibratedSteps : [];
            if (steps.FirstOrDefault() is { } step)
            {
                throw search.Error(
                    $"{step.Name()} adapts to the test subject, and a search validates on other subjects. Use 'tune'.");
            }
        }
    }
}
