using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Dashboard.Components.Pages.Paper;

public sealed partial class PaperPage
{
    private PaperTable? _table;
    private Reproductions? _results;

    [Parameter]
    public string Id { get; set; } = "";

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageNumber { get; set; }

    [Inject]
    private PaperService Library { get; set; } = null!;

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    [Inject]
    private ReportService Reports { get; set; } = null!;

    private Paging Window => Pager.Window(PageNumber, 300);

    protected override async Task LoadAsync()
    {
        var table = await Library.FindAsync(Id, Closed) ?? throw NotFoundException.Of("paper", Id);
        _results = await Reproductions.FindAsync(Id, SweepService, Reports, Closed);
        _table = table;
    }
}
