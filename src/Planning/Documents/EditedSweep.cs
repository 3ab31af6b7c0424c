using System.Text.Json.Nodes;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Documents;

/// <summary>Lets a server run an edited sweep on the data of the original, whose files it cannot open.</summary>
internal static class EditedSweep
{
    public static Dictionary<string, PreparedDataset> KeptDatasets(
        SweepFile edited, SweepFile original, SweepOutline outline)
    {
        // The outline of a data set that is trained on others has only the content of them all together.
        var stored = (
            from entry in original.Datasets
            where entry is { Spec: { IsGenerated: false, IsUploaded: false }, TrainedOn.Count: 0 }
            let dataset = outline.Datasets.FirstOrDefault(each => (each.Curve?.Dataset ?? each.Name) == entry.Name)
            where dataset is not null
            let data = new PreparedDataset(dataset.Hash, dataset.Warnings)
            select (Keys: DataKeys.Given(entry.Spec), Data: data)).ToList();
        return (
            from entry in edited.Datasets
            let keys = DataKeys.Given(entry.Spec)
            let data = stored.Find(each => JsonNode.DeepEquals(each.Keys, keys)).Data
            where data is not null
            select (entry.Name, data)).ToDictionary();
    }
}
