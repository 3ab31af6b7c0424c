using SpdBench.Inputs;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Expansion;

/// <summary>Finds the lead fields that configurations refer to by hash.</summary>
internal static class StoredLeadFields
{
    /// <summary>The data set, with whatever was doubtful in making its lead fields among its warnings.</summary>
    /// <exception cref="InputException">One of them is not stored.</exception>
    public static async Task<OutlineDataset> RequireAsync(
        OutlineDataset dataset, IPlanSources sources, Place? place, CancellationToken cancellation)
    {
        var users = dataset.Configs.Where(config => config.Pipeline.Any(step => step.Name == "sources"));
        foreach (var hash in StoredInputs.In(Json.Write(users.ToList())))
        {
            var stored = await sources.FindDatasetAsync(hash, cancellation) ?? throw new InputException(
                $"the lead field {hash[..12]} has not been uploaded. Submit the sweep with the spdbench command.",
                place);
            var doubts = stored.Warnings.Select(text => $"lead field {hash[..12]}: {text}");
            dataset = dataset with { Warnings = [.. dataset.Warnings, .. doubts] };
        }

        return dataset;
    }
}
