using SpdBench.Datasets.Catalogue;
using SpdBench.Inputs.Documents;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Planning.Recipes;

/// <summary>Says where a recipe's data come from, without looking for them.</summary>
internal static class RecipeSources
{
    public static RecipeSource Of(DatasetRecipe recipe)
    {
        var spec = DatasetEntry.Bind(Node.FromJson(recipe.Data).AsMap("the recipe's data"));
        if (spec.Source is not { } source)
        {
            return new(DataOrigin.Files, $"files that look like {string.Join(" or ", spec.Files ?? [])}");
        }

        return DatasetCatalogue.Find(source) switch
        {
            null => new(DataOrigin.Upload, source),
            PublishedEntry { ByHand: { } files } => new(DataOrigin.Files, files),
            var entry => new(entry.Generated ? DataOrigin.Generated : DataOrigin.Download, entry.Summary),
        };
    }
}
