namespace SpdBench.Sweeps.Papers;

public enum ScoreScale
{
    Percent,
    Fraction,
}

/// <summary>What heads the columns of a table that is laid out as printed.</summary>
public enum PrintedColumns
{
    Datasets,
    Configs,
}

/// <summary>What a table may leave unsaid. Its own columns take precedence.</summary>
public sealed record PaperImportOptions
{
    /// <summary>Else the table's <c>paper</c> column, else the file's name.</summary>
    public string? Id { get; init; }

    public string? Title { get; init; }

    public string? Source { get; init; }

    /// <summary>For a table of one data set that does not name it.</summary>
    public string? Dataset { get; init; }

    /// <summary>Accuracy unless given.</summary>
    public string? Metric { get; init; }

    /// <summary>How many values each mean is over.</summary>
    public int? N { get; init; }

    /// <summary>Runs unless given.</summary>
    public Spread? SpreadOver { get; init; }

    /// <summary>Whether a ± is the standard error of the mean, and not a standard deviation.</summary>
    public bool StandardErrors { get; init; }

    /// <summary>Settles whether 0.85 is 85% or 0.85%.</summary>
    public ScoreScale? Scale { get; init; }

    /// <summary>Told from the corner cell unless given.</summary>
    public PrintedColumns? Columns { get; init; }

    /// <summary>In points.</summary>
    public double? Margin { get; init; }
}
