using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Tests.Papers;

public class BuiltInPapersTests
{
    [Fact]
    public void A_table_survives_being_stored()
    {
        var table = Json.Read<PaperTable>(Json.Write(BuiltInPapers.Find("liebn-2024")));

        var cell = table.Cells.Single(cell => cell is { Dataset: "FPHA", Config: "AIM-(1)" });
        Assert.Equal((0.897, 0.0051, 10, Spread.Runs, 0.905, 0.8), (cell.Mean, cell.Std, cell.N, cell.SpreadOver, cell.Max, cell.EpochSeconds));
        Assert.Equal(200, (int)table.Datasets.Single(dataset => dataset.Name == "FPHA").Budget["epochs"]);
    }

    [Fact]
    public void The_per_fold_values_give_the_printed_means_and_deviations()
    {
        var cells = BuiltInPapers.Find("spdtransnet-2024").Cells.Where(cell => cell.Folds is not null).ToList();

        Assert.Equal(4 * 9, cells.Count);
        Assert.All(cells, cell =>
        {
            var folds = Summary.Of([.. cell.Folds.Values]);
            Assert.Equal((31, Spread.Folds), (folds.N, cell.SpreadOver));
            Assert.Equal(cell.Mean, folds.Mean, 5e-5);
            Assert.Equal(cell.Std.Value, folds.Std, 5e-5);
        });
    }

    [Theory]
    [InlineData("tables.csv", "liebn-2024", "moabb-2024", "spdtransnet-2024")]
    [InlineData("more-tables.csv", "matt-2022", "pcm-2026", "spdnn-2026")]
    public void Every_figure_agrees_with_the_source_file(string file, params string[] ids)
    {
        var path = Repository.Shared($"papers/{file}");
        Assert.Equal(6, BuiltInPapers.Ids.Count);
        Assert.All(ids.Select(BuiltInPapers.Find), table =>
        {
            var source = PaperImport.FromBytes(path, File.ReadAllBytes(path), new() { Id = table.Id });
            var expected = source.Cells.Select(cell => cell with { Evidence = cell.Evidence ?? Evidence.Authors });
            Assert.Subset(table.Cells.Select(AsInSource).ToHashSet(), expected.ToHashSet());
            Assert.Equal(source.Datasets.Select(d => (d.Name, d.Samples, d.Classes)), table.Datasets.Select(d => (d.Name, d.Samples, d.Classes)));
        });
    }

    /// <summary>The source gives a ± as printed, and does not say what a standard error is over.</summary>
    private static PaperCell AsInSource(PaperCell cell) => cell.StandardError is { } error
        ? cell with { Std = error, StandardError = null, N = null, SpreadOver = Spread.Runs, Note = null }
        : cell with { Folds = null, Note = null };
}
