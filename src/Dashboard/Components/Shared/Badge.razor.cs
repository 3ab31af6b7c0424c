using SpdBench.Sweeps;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;
using Symbols = MudBlazor.Icons.Material.Filled;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A verdict or a state as a word and a symbol, so that colour is never the only signal.</summary>
public sealed partial class Badge
{
    [Parameter]
    [EditorRequired]
    public Enum Value { get; set; } = null!;

    [Parameter]
    public string? Text { get; set; }

    [Parameter]
    public string? Reason { get; set; }

    internal static string ToneOf(Enum value) => LookOf(value).Tone;

    /// <summary>Caveats follow a verdict in brackets, and may need a second line.</summary>
    private bool HasCaveats => Text?.Contains('(') == true;

    private (string Tone, string Icon) Look => LookOf(Value);

    private static (string Tone, string Icon) LookOf(Enum value) => value switch
    {
        Verdict.Reproduced or SweepState.Completed or RunState.Succeeded or Ending.Succeeded => ("good", Symbols.Check),
        Verdict.Higher => ("info", Symbols.ArrowUpward),
        Verdict.Lower => ("bad", Symbols.ArrowDownward),
        Verdict.Inconclusive => ("unsure", Symbols.QuestionMark),
        SweepState.Running or RunState.Running => ("info", Symbols.PlayArrow),
        SweepState.Paused => ("unsure", Symbols.Pause),
        RunState.Queued => ("plain", Symbols.Schedule),
        RunState.Failed or Ending.Failed or Ending.TimedOut or Ending.Crashed or Ending.Lost => ("bad", Symbols.Close),
        _ => ("plain", Symbols.Block),
    };
}
