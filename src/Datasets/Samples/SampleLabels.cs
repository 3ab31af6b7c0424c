namespace SpdBench.Datasets.Samples;

/// <summary>What is known of each sample besides its values. Each column has one entry a sample, or is null.</summary>
public sealed record SampleLabels(int Count)
{
    /// <summary>The class names in sorted order; empty for regression. A subset keeps the whole set's classes.</summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    /// <summary>Indices into <see cref="Classes"/>.</summary>
    public int[]? Labels { get; init; }

    public double[]? Targets { get; init; }

    public double[]? Weights { get; init; }

    public string[]? Subjects { get; init; }

    public string[]? Sessions { get; init; }

    /// <summary><c>train</c>, <c>val</c> or <c>test</c>.</summary>
    public string[]? Splits { get; init; }

    public string[]? Recordings { get; init; }

    public TaskKind Task => Classes.Count > 0 ? TaskKind.Classification : TaskKind.Regression;

    public SampleLabels Select(IReadOnlyList<int> rows)
    {
        T[]? Pick<T>(T[]? column) => column is null ? null : [.. rows.Select(row => column[row])];
        return this with
        {
            Count = rows.Count,
            Labels = Pick(Labels),
            Targets = Pick(Targets),
            Weights = Pick(Weights),
            Subjects = Pick(Subjects),
            Sessions = Pick(Sessions),
            Splits = Pick(Splits),
            Recordings = Pick(Recordings),
        };
    }

    /// <summary>What a model may know of samples it is asked to predict.</summary>
    public SampleLabels WithoutTruth() => this with { Labels = null, Targets = null, Weights = null };
}
