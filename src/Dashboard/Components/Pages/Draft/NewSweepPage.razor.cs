using SpdBench.Dashboard.Components.Shared;
using SpdBench.Inputs;
using SpdBench.Service;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Dashboard.Components.Pages.Draft;

public sealed partial class NewSweepPage
{
    private static readonly TimeSpan TypingPause = TimeSpan.FromMilliseconds(300);

    private SweepDraft? _draft;
    private IReadOnlyList<string> _papers = [];
    private List<string> _sources = [];
    private string _yaml = "";
    private bool _handwritten;
    private SweepPreview? _preview;
    private string? _refusal;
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
    private ISweepPlanner Planner { get; set; } = null!;

    private string? Summary => _preview is not { } preview ? null
        : preview.Searches.Count > 0 ? $"Valid: at most {Words.Count(preview.Runs, "run")}, trials included."
        : $"Valid: {Words.Count(preview.Runs, "run")}{(preview.Finished > 0 ? $", of which {preview.Finished:N0} have a result already" : "")}.";

    protected override async Task LoadAsync()
    {
        if (!await MayAsync(Role.Submit))
        {
            throw new InputException("Submitting a sweep needs a token with the submit role.");
        }

        if (_draft is not null)
        {
            return;
        }

        _papers = await PaperLibrary.IdsAsync(Closed);
        var stored = (await Library.ListAsync(new(), Closed)).Items.Select(dataset => dataset.Name);
        _sources = [.. Planner.Catalogue.Sources.Where(source => source.Generated).Select(source => source.Name).Union(stored)];
        var draft = new SweepDraft { Sources = { _sources[0] }, Configs = { new() { Steps = { new("mdm", []) } } } };
        (_yaml, _handwritten) = From is null
            ? (draft.ToYaml(), false)
            : ((await SweepService.TextAsync(From, Closed)).Source, true);
        _draft = draft;
    }

    // Validation may generate data, so it waits until the page is up.
    protected override Task OnAfterRenderAsync(bool firstRender) =>
        _draft is not null && _edits == 0 ? ValidateAsync(TimeSpan.Zero) : Task.CompletedTask;

    private Task FormChangedAsync()
    {
        _yaml = _draft!.ToYaml();
        _handwritten = false;
        return ValidateAsync(TimeSpan.Zero);
    }

    private Task FileChangedAsync(string? text)
    {
        _yaml = text ?? "";
        _handwritten = true;
        return ValidateAsync(TypingPause);
    }

    private async Task ValidateAsync(TimeSpan pause)
    {
        var edit = ++_edits;
        _preview = null;
        await Task.Delay(pause, Closed);
        if (edit != _edits || !await MayAsync(Role.Submit))
        {
            return;
        }

        SweepPreview? preview = null;
        var refusal = await ExplainAsync(async () => preview = await SweepService.ValidateAsync(new(_yaml), Closed));
        if (edit == _edits)
        {
            _preview = preview;
            _refusal = refusal;
            StateHasChanged();
        }
    }

    private Task SubmitAsync() => ActAsync(Role.Submit, async caller =>
        Navigation.NavigateTo(
            Links.Sweep((await SweepService.SubmitAsync(new(_yaml), submittedBy: caller, cancellation: Closed)).Status.Id)));
}
