using MudBlazor;
using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Dashboard.Components.Pages.Paper;

public sealed partial class PaperPage
{
    private PaperTable? _table;
    private Reproductions? _results;
    private IReadOnlyList<RecipeData> _data = [];

    [Parameter]
    public string Id { get; set; } = "";

    protected override bool Changing => _results?.Running.Count > 0;

    /// <summary>The place in the table of the figure whose details are open.</summary>
    [SupplyParameterFromQuery(Name = "cell")]
    private string? AskedCell { get; set; }

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageNumber { get; set; }

    [Inject]
    private PaperService Library { get; set; } = null!;

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    [Inject]
    private ReportService Reports { get; set; } = null!;

    [Inject]
    private ReproductionService Recipes { get; set; } = null!;

    private Paging Window => Pager.Window(PageNumber, 300);

    protected override async Task LoadAsync()
    {
        var table = await Library.FindAsync(Id, Closed) ?? throw NotFoundException.Of("paper", Id);
        var data = await Recipes.FindDataAsync(table, Closed);
        _results = await Reproductions.FindAsync(Id, SweepService, Reports, Closed);
        _data = data;
        _table = table;
    }

    /// <param name="cell">Null for the whole table.</param>
    private Task<IDialogReference> ReproduceAsync(PaperCell? cell) => Dialogs.ShowAsync<ReproduceDialog>(
        $"Reproduce {Id}",
        new DialogParameters<ReproduceDialog> { { dialog => dialog.Table, _table }, { dialog => dialog.Cell, cell } },
        new DialogOptions { MaxWidth = MaxWidth.Medium, Position = DialogPosition.TopCenter });
}
