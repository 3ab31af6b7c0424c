using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Catalogue;

/// <summary>A data set that a sweep can name under <c>source</c>.</summary>
public abstract record CatalogueEntry(string Name, string Summary)
{
    /// <summary>Whether a seeded generator draws it; the others are published files.</summary>
    public bool Generated => this is GeneratedEntry;
}

/// <param name="Draw">Must keep to <see cref="DataLimits.MaxGeneratedValues"/>, and open nothing.</param>
internal sealed record GeneratedEntry(
    string Name, string Summary, Func<GeneratorOptions, SampleSet> Draw) : CatalogueEntry(Name, Summary)
{
    public Dataset Generate(DatasetSpec spec)
    {
        var samples = Draw(spec.Generator ?? new());
        return spec.Task == TaskKind.Regression && samples.Labels.Task != TaskKind.Regression
            ? throw new InputException($"{Name} has classes, not measurements. For regression, use synthetic/connectomes.")
            : new Dataset(samples) { Generated = true };
    }
}
