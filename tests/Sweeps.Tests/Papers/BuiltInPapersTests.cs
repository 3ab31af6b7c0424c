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

    [Fact]
    public void Every_figure_agrees_with_the_source_file()
    {
        var path = Repository.Shared("papers/tables.csv");
        Assert.Equal(["liebn-2024", "moabb-2024", "spdtransnet-2024"], BuiltInPapers.Ids);
        Assert.All(BuiltInPapers.All, table =>
        {
            var source = PaperImport.FromBytes(path, File.ReadAllBytes(path), new() { Id = table.Id });
            Assert.Subset(table.Cells.Select(cell => cell with { Folds = null, Note = null }).ToHashSet(), source.Cells.ToHashSet());
            Assert.Equal(source.Datasets.Select(d => (d.Name, d.Samples, d.Classes)), table.Datasets.Select(d => (d.Name, d.Samples, d.Classes)));
        });
    }
}
