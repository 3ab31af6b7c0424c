using Microsoft.JSInterop;
using SpdBench.Dashboard.Components.Shared;
using SpdBench.Inputs;
using SpdBench.Service;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Dashboard.Components.Pages.Draft;

/// <summary>A form beside the sweep file that it writes, or the file of an earlier sweep to change.</summary>
public sealed partial class NewSweepPage
{
    private DraftStore _store = null!;
    private SweepDraft? _draft;
    private SweepText? _original;
    private IReadOnlyList<string> _papers = [];
    private List<string> _sources = [];
    private string _yaml = "";
    private bool _handwritten;
    private bool _restored;
    private bool _formUnsaved;
    private int _edits;

    /// <summary>A sweep whose file to start from.</summary>
    [SupplyParameterFromQuery(Name = "from")]
    private string? From { get; set; }

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    [Inject]
    private DatasetService Library { get; set; } = null!;

    [Inject]
    private PaperService PaperLibrary { get; set; } = null!;

    [Inject]
    private ReproductionService Reproductions { get; set; } = null!;

    [Inject]
    private ISweepPlanner Planner { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    protected override async Task LoadAsync()
    {
        if (!await MayAsync(Role.Submit))
        {
            throw new InputException("Submitting a sweep needs a token with the submit role.");
        }

        if (_draft is not null && _store.From == From)
        {
            return;
        }

        _draft = null;
        _store = new(Browser, From);
        _original = From is null ? null : await SweepService.TextAsync(From, Closed);
        _papers = await PaperLibrary.IdsAsync(Closed);
        var stored = (await Library.ListAsync(new(), Closed)).Items.Select(dataset => dataset.Name);
        _sources = [.. Planner.Catalogue.Sources.Where(source => source.Generated).Select(source => source.Name).Union(stored)];

        // The form appears only once the draft is in it, so that nothing typed is overwritten.
        var form = RendererInfo.IsInteractive ? await _store.ReadFormAsync(Planner.Catalogue) : null;
        var text = RendererInfo.IsInteractive ? await _store.ReadTextAsync() : null;
        Start(form, text);
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_formUnsaved && !_handwritten)
        {
            _formUnsaved = false;
            await _store.KeepAsync(_draft!);
        }
    }

    private void Start(SweepDraft? form, string? text)
    {
        _draft = form ?? new() { Sources = { _sources[0] }, Configs = { new() { Steps = { new("mdm", []) } } } };
        _sources = [.. _sources.Union(_draft.Sources)];
        _yaml = text ?? _original?.Source ?? _draft.ToYaml();
        _handwritten = text is not null || _original is not null;
        _restored = form is not null || text is not null;
        _edits++;
    }

    private async Task StartAgainAsync()
    {
        Start(null, null);
        await _store.ClearAsync();
    }

    private void FormChanged()
    {
        _yaml = _draft!.ToYaml();
        _handwritten = false;
        _formUnsaved = true;
        _edits++;
    }

    private void FileChanged(string? text)
    {
        _yaml = text ?? "";
        _handwritten = true;
        _edits++;
    }

    private SweepRequest Request() => _original is null ? new(_yaml) : Reproductions.RequestFor(_yaml, _original);

    private Task SubmitAsync() => ActAsync(Role.Submit, async caller =>
    {
        var (sweep, _) = await SweepService.SubmitAsync(Request(), submittedBy: caller, cancellation: Closed);
        await _store.ClearAsync();
        Navigation.NavigateTo(Links.Sweep(sweep.Id));
    });
}
