namespace SpdBench.Datasets;

public sealed record LoadContext
{
    /// <summary>What relative paths start from: the sweep file's folder.</summary>
    public string BaseFolder { get; init; } = ".";

    /// <summary>Where the catalogue's files are kept. Nothing is downloaded when it is null.</summary>
    public string? DownloadFolder { get; init; }

    /// <summary>Takes a line of text now and then while something slow goes on.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>
    /// Whether the data came from someone else, so that nothing above <see cref="BaseFolder"/> may be looked at.
    /// </summary>
    internal bool Confined { get; init; }
}
