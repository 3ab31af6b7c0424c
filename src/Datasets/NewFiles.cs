namespace SpdBench.Datasets;

/// <summary>How far new data have come already.</summary>
public enum DataStage
{
    /// <summary>They are like the training files, and are read and preprocessed as those were.</summary>
    Raw,

    /// <summary>They are cut into samples, under the usual names and axes. Channels, filters and the like still apply.</summary>
    Cut,

    /// <summary>They are what the pipeline takes, and nothing is done to them.</summary>
    Prepared,
}

/// <summary>Files for a trained model to label.</summary>
/// <param name="Paths">Paths, folders or patterns, as under a data set's <c>files</c>.</param>
public sealed record NewFiles(params IReadOnlyList<string> Paths)
{
    public DataStage Stage { get; init; }

    /// <summary>
    /// A data set's keys as YAML, such as <c>{sampling_rate: 250}</c>. They overrule the model's, and <c>null</c> removes one.
    /// </summary>
    public string? Options { get; init; }

    /// <summary>Whose all the samples are, whatever the files say.</summary>
    public string? Subject { get; init; }

    /// <inheritdoc cref="Subject"/>
    public string? Session { get; init; }
}

/// <param name="File">From the folder that all the files share.</param>
/// <param name="Index">Its place among the file's samples or events, from 0. Those that were dropped count too.</param>
public sealed record SampleOrigin(string File, int Index);
