using SpdBench.Inputs.Documents;
using SpdBench.Storage.Files;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Service;

/// <summary>What this server has of one recipe's data.</summary>
/// <param name="Checked">The stored data that the recipe names, by their content or as an upload.</param>
/// <param name="Candidates">Other stored data of the right shape, those of the right name first.</param>
public sealed record RecipeData(
    DatasetRecipe Recipe, RecipeSource Source, DatasetRecord? Checked, IReadOnlyList<DatasetRecord> Candidates)
{
    public bool IsReady => Source.Origin == DataOrigin.Generated || Checked is not null;
}

/// <summary>
/// Turns a paper's recipes, or an earlier sweep, into a sweep on stored data. It opens and downloads nothing.
/// </summary>
public sealed class ReproductionService(DatasetStore datasets, ISweepPlanner planner)
{
    private const int MaxCandidates = 30;

    public async Task<IReadOnlyList<RecipeData>> FindDataAsync(
        PaperTable paper, CancellationToken cancellation = default)
    {
        var stored = (await datasets.ListAsync(new(0, Paging.MaxLimit), cancellation)).Items;
        List<RecipeData> found = [];
        foreach (var recipe in paper.Recipes.Where(recipe => recipe.Methods.Count > 0))
        {
            var source = planner.SourceOf(recipe);
            var candidates = stored.Where(dataset => Fits(dataset.Summary, recipe.Expect))
                .OrderByDescending(dataset => PaperTable.Key(dataset.Name) == PaperTable.Key(recipe.Dataset))
                .DistinctBy(dataset => dataset.Hash);
            var own = await FindCheckedAsync(recipe, source, cancellation);
            found.Add(new(recipe, source, own, [.. candidates.Take(MaxCandidates)]));
        }

        return found;
    }

    /// <param name="data">Those to run on. Each is ready, or has other data in <paramref name="standIns"/>.</param>
    /// <param name="standIns">Hashes by the data set's name.</param>
    /// <exception cref="Inputs.InputException">The paper has no such methods on these data.</exception>
    public SweepRequest RequestFor(
        PaperTable paper,
        IReadOnlyList<RecipeData> data,
        IReadOnlyDictionary<string, string> standIns,
        IReadOnlyList<string> methods,
        int? seeds)
    {
        // A checked copy is known to be what the recipe's keys give, so those stay. Of other data that is not known.
        var copies = data.Where(each => each.Checked is not null).ToDictionary(
            each => each.Recipe.Dataset, each => new PreparedDataset(each.Checked!.Hash, each.Checked.Warnings));
        var choice =
            new ReproductionChoice([.. data.Select(each => each.Recipe.Dataset)], methods, seeds) { Stored = standIns };
        var sweep = planner.WriteReproduction(paper, choice);
        return new(sweep) { FileName = "the recipe", Datasets = copies, Resume = true };
    }

    /// <summary>Data sets whose keys are as in the original keep the content that was stored for it.</summary>
    /// <exception cref="Inputs.InputException">The text is not a sweep file.</exception>
    public SweepRequest RequestFor(string edited, SweepText original)
    {
        var kept =
            planner.KeptDatasets(Yaml.Parse(edited, "sweep"), Yaml.Parse(original.Source, "sweep"), original.Outline);
        return new(edited) { Datasets = kept };
    }

    private static bool Fits(DatasetSummary data, DataDescription expect) =>
        !data.Generated
            && (expect.Shape is null || expect.Shape.SequenceEqual(data.Dims))
            && (expect.Classes ?? data.Classes.Count) == data.Classes.Count;

    private async Task<DatasetRecord?> FindCheckedAsync(
        DatasetRecipe recipe, RecipeSource source, CancellationToken cancellation)
    {
        foreach (var hash in recipe.Expect.Hashes)
        {
            if (await datasets.FindStoredAsync(hash, cancellation) is { } copy)
            {
                return copy;
            }
        }

        return source.Origin == DataOrigin.Upload ? await datasets.FindAsync(source.Text, cancellation) : null;
    }
}
