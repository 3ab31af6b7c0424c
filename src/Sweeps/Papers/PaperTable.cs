using System.Text.Json.Nodes;
using SpdBench.Inputs.Text;

namespace SpdBench.Sweeps.Papers;

/// <summary>What a published ± is taken over.</summary>
public enum Spread
{
    Runs,
    Folds,
    Subjects,
}

/// <summary>Where a published figure was read.</summary>
public enum Evidence
{
    /// <summary>In the authors' own paper, slides or files.</summary>
    Authors,

    /// <summary>In someone else's copy, which could not be held against the paper.</summary>
    Transcribed,
}

/// <summary>A published table of results. Scores are fractions, as in reports.</summary>
public sealed record PaperTable
{
    /// <summary>What a sweep's <c>paper</c> key names.</summary>
    public required string Id { get; init; }

    public required string Title { get; init; }

    /// <summary>The authors, the venue, and where the figures were read.</summary>
    public string? Source { get; init; }

    /// <summary>In points.</summary>
    public double? Margin { get; init; }

    public IReadOnlyList<PaperDataset> Datasets { get; init; } = [];

    public IReadOnlyList<PaperCell> Cells { get; init; } = [];

    /// <summary>How the figures on each data set were made, where that is known.</summary>
    public IReadOnlyList<DatasetRecipe> Recipes { get; init; } = [];

    public DatasetRecipe? RecipeOf(string dataset) => Recipes.FirstOrDefault(recipe => Key(recipe.Dataset) == Key(dataset));

    public MethodRecipe? RecipeOf(PaperCell cell) => RecipeOf(cell.Dataset)?.MethodOf(cell.Config);

    /// <summary>
    /// The form in which names are matched: letter case, spaces, the kind of dash and how an accent is stored do not count.
    /// </summary>
    public static string Key(string name) => string.Concat(
        UnicodeText.Normalize(name)
            .Where(c => !char.IsWhiteSpace(c))
            .Select(c => c is '−' or '–' or '‐' ? '-' : char.ToLowerInvariant(c)));

    public static (string, string, string) Key(
        string dataset, string config, string metric) => (Key(dataset), Key(config), metric);
}

/// <summary>The conditions under which a paper used a data set. What is null is not checked.</summary>
public sealed record PaperDataset
{
    public required string Name { get; init; }

    public int? Samples { get; init; }

    public int? Classes { get; init; }

    /// <summary>Keys of a sweep's <c>protocol</c>; results under other values are not comparable.</summary>
    public JsonObject? Protocol { get; init; }

    /// <summary>
    /// For figures without a recipe: step parameters that set the length of training, such as <c>epochs</c>. Other
    /// values are not comparable.
    /// </summary>
    public JsonObject? Budget { get; init; }

    /// <summary>For figures without a recipe: other step parameters. A different value is only noted.</summary>
    public JsonObject? Settings { get; init; }
}

/// <summary>One published figure.</summary>
public sealed record PaperCell
{
    public required string Dataset { get; init; }

    public required string Config { get; init; }

    public required string Metric { get; init; }

    public required double Mean { get; init; }

    /// <summary>Where the paper prints a standard error, this is that times √n, or null if n is unknown.</summary>
    public double? Std { get; init; }

    /// <summary>The printed ±, where it is the standard error of the mean.</summary>
    public double? StandardError { get; init; }

    public int? N { get; init; }

    public Spread SpreadOver { get; init; }

    public double? Max { get; init; }

    public double? EpochSeconds { get; init; }

    /// <summary>The value on each fold or subject, by name, where those are published.</summary>
    public IReadOnlyDictionary<string, double>? Folds { get; init; }

    /// <summary>Null where the table does not say.</summary>
    public Evidence? Evidence { get; init; }

    /// <summary>Shown beside any result that is set against this figure.</summary>
    public string? Note { get; init; }

    /// <summary>What a reader must know wherever the figure is shown.</summary>
    public IEnumerable<string> Notes()
    {
        if (Note is not null)
        {
            yield return Note;
        }

        if (Evidence == Papers.Evidence.Transcribed)
        {
            yield return "the published figure is from a transcription, and was not read in the paper itself";
        }
    }
}
