using SpdBench.Exports.Tables;

namespace SpdBench.Dashboard.Components.Pages.Sweep;

/// <summary>Methods down the side and data sets or metrics along the top, as papers lay out their main table.</summary>
public sealed partial class SummaryMatrix
{
    private const int MaxColumns = 12;
    private const int MaxMethods = 30;

    private List<(ResultTable Table, Dictionary<string, ResultLine> Lines)> _columns = [];
    private List<string> _configs = [];

    [Parameter]
    [EditorRequired]
    public string SweepId { get; set; } = "";

    [Parameter]
    [EditorRequired]
    public IReadOnlyList<ResultTable> Tables { get; set; } = [];

    protected override void OnParametersSet()
    {
        // The paper's own columns, and the headline of each data set that it lacks. A grid too large to take in is left
        // to the tables.
        var published = Tables.Where(table => table.HasPaper).Select(table => table.Dataset).ToHashSet();
        var tables = Tables.Where(table => table.HasPaper
            || (!table.HeldOut && !published.Contains(table.Dataset) && table.Rows.First().Headline)).ToList();
        _configs = [.. tables.SelectMany(table => table.Lines)
            .Where(line => line.Row is not null || published.Count == 1)
            .OrderBy(line => line.Row is null)
            .Select(line => line.Config)
            .Distinct()];
        _columns = tables.Count > MaxColumns || _configs.Count > MaxMethods
            ? []
            : tables.ConvertAll(table => (table, table.Lines.ToDictionary(line => line.Config)));
    }
}
