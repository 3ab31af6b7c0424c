using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Dashboard.Components.Pages.Paper;

public sealed partial class PapersPage
{
    private List<(PaperTable Table, Reproductions Results)> _papers = [];
    private int _total;

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageNumber { get; set; }

    [Inject]
    private PaperService Library { get; set; } = null!;

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    [Inject]
    private ReportService Reports { get; set; } = null!;

    private Paging Window => Pager.Window(PageNumber, 12);

    protected override async Task LoadAsync()
    {
        var page = Window.Apply(await Library.ListAsync(Closed));
        List<(PaperTable, Reproductions)> papers = [];
        foreach (var table in page.Items)
        {
            papers.Add((table, await Reproductions.FindAsync(table.Id, SweepService, Reports, Closed)));
        }

        _papers = papers;
        _total = page.Total;
    }
}
