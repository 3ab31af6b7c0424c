using SpdBench.Service;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>Validates a sweep while it is being written, and says how many runs it has.</summary>
public sealed partial class SweepCheck
{
    private static readonly TimeSpan TypingPause = TimeSpan.FromMilliseconds(300);

    private int? _started;
    private int? _shown;
    private SweepPreview? _preview;
    private IReadOnlyDictionary<string, PreparedDataset>? _stored;
    private string? _refusal;

    /// <summary>It may throw what validation may.</summary>
    [Parameter]
    [EditorRequired]
    public Func<SweepRequest> Request { get; set; } = null!;

    /// <summary>Changes whenever the request does.</summary>
    [Parameter]
    public int Edit { get; set; }

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    private string? Summary => _preview switch
    {
        null => null,
        { Searches.Count: > 0 } => $"Valid: at most {Runs}, trials included.",
        { Finished: > 0 } => $"Valid: {Runs}, of which {_preview.Finished:N0} have a result already.",
        _ => $"Valid: {Runs}.",
    };

    private string Runs => Words.Count(_preview!.Runs, "run");

    protected override Task LoadAsync() => Task.CompletedTask;

    // Validation may generate data, so it waits until the page is up and the typing has paused.
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_started == Edit)
        {
            return;
        }

        var edit = Edit;
        _started = edit;
        await Task.Delay(firstRender ? TimeSpan.Zero : TypingPause, Closed);
        if (edit != Edit || !await MayAsync(Role.Submit))
        {
            return;
        }

        SweepRequest? request = null;
        SweepPreview? preview = null;
        var refusal = await ExplainAsync(async () =>
        {
            request = Request();
            preview = await SweepService.ValidateAsync(request, Closed);
        });
        if (edit == Edit)
        {
            _preview = preview;
            _stored = request?.Datasets;
            _refusal = refusal;
            _shown = edit;
            StateHasChanged();
        }
    }
}
