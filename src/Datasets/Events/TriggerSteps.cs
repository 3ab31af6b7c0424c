using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Events;

/// <summary>Finds the events in a channel of codes, which may be short pulses that overlap, or states that are held.</summary>
internal sealed class TriggerSteps
{
    private const string Cure = "set 'event_steps: changes' if they are";
    private const string Glitches =
        $"codes not taken as events because they last one sample while the lines of another code switch; {Cure}";
    private const string Initial = $"codes not taken as events because they are on when the recording starts; {Cure}";
    private const string Endings = $"falls to a lower code not taken as events, because an overlapping trigger ends there; {Cure}";
    private const string Falls = "falls to a lower code taken as events; set 'event_steps: rises' if an overlapping trigger ends there";

    private const string Slopes =
        $"codes not taken as events because they are fractions on the slope of another, as after resampling; {Cure}";
    private const string Fractions =
        "short events whose codes were rounded from fractions, as after resampling, and may be wrong; use the original triggers";

    private const double Rounding = 0.05;
    private const int MaxSlopeLength = 2;
    private const int MaxSlopeRuns = 4;

    private readonly List<(string Code, string Tally)> _doubts = [];
    private readonly List<Run> _runs = [];
    private readonly bool _pulses;
    private readonly bool _rests;

    private TriggerSteps(double[] values, int? mask, bool keepsSlopes)
    {
        long CodeAt(int time) => double.IsFinite(values[time]) ? (long)Math.Round(values[time]) & (mask ?? -1L) : 0;
        for (int start = 0, time = 1; time <= values.Length; time++)
        {
            if (time == values.Length || CodeAt(time) != CodeAt(start))
            {
                _runs.Add(new Run(start, time - start, CodeAt(start)));
                start = time;
            }
        }

        if (!keepsSlopes && values.Any(IsFraction))
        {
            RemoveSlopes(values);
        }

        var returns = _runs.Skip(1).Count(run => run.Code == 0);
        var idle = _runs.Where(run => run.Code == 0).Sum(run => (long)run.Length);
        _rests = returns > 0;
        _pulses = 2 * idle >= values.Length
            || returns >= Enumerable.Range(0, _runs.Count).Count(index => IsPartOf(index, index - 1));
    }

    /// <param name="zeroIsState">Whether the sweep has a label for 0, so that the channel holds a state at every moment.</param>
    public static EventSource Of(string name, double[] values, double rate, DatasetSpec spec, bool zeroIsState)
    {
        var steps = new TriggerSteps(values, spec.EventMask, keepsSlopes: spec.EventSteps == EventSteps.Changes);
        var events = new List<Annotation>();
        var doubts = steps._doubts;
        foreach (var (index, run) in steps._runs.Index())
        {
            var (isEvent, doubt) = zeroIsState ? (true, null) : steps.Judge(index, spec.EventSteps);
            if (isEvent)
            {
                events.Add(new Annotation(run.Start / rate, run.Length / rate, LabelText.Of(run.Code)));
            }

            if (doubt is not null)
            {
                doubts.Add((LabelText.Of(run.Code), doubt));
            }
        }

        var hidden = spec.EventMask is null && steps._runs.Exists(run => run.Code is > byte.MaxValue or < -byte.MaxValue);
        return new EventSource(EventOrigin.Channel, name, events)
        {
            Doubts = doubts,
            Hint = hidden ? "If the higher bits hold something else, 'event_mask: 255' keeps the lowest eight." : null,
        };
    }

    private static bool IsFraction(double value) => Math.Abs(value - Math.Round(value)) > Rounding;

    /// <summary>Resampling makes <c>0 4 4 4 0</c> into <c>0 1.8 4 4 2.2 0</c>. A slope joins the code before it.</summary>
    private void RemoveSlopes(double[] values)
    {
        Run[] runs = [.. _runs];
        bool IsBetween(int index) => runs[index].Length == 1 && index > 0 && index < runs.Length - 1
            && Math.Sign(runs[index].Code - runs[index - 1].Code) == Math.Sign(runs[index + 1].Code - runs[index].Code);
        bool HasFractions(Run run) => values[run.Start..(run.Start + run.Length)].Any(IsFraction);
        bool IsPassing(int index) =>
            runs[index] is { Code: not 0, Length: <= MaxSlopeLength } run && (HasFractions(run) || IsBetween(index));
        bool ReachesLevel(int index, int step) => Enumerable.Range(1, MaxSlopeRuns).Select(distance => index + (step * distance))
            .TakeWhile(other => other >= 0 && other < runs.Length && runs[other].Code != 0)
            .Any(other => !IsPassing(other));

        _runs.Clear();
        foreach (var (index, run) in runs.Index())
        {
            var isSlope = index > 0 && IsPassing(index) && (ReachesLevel(index, 1) || ReachesLevel(index, -1));
            if (IsPassing(index))
            {
                _doubts.Add((LabelText.Of(run.Code), isSlope ? Slopes : Fractions));
            }

            if (isSlope || (index > 0 && _runs[^1].Code == run.Code))
            {
                _runs[^1] = _runs[^1] with { Length = _runs[^1].Length + run.Length };
            }
            else
            {
                _runs.Add(run);
            }
        }
    }

    private (bool IsEvent, string? Doubt) Judge(int index, EventSteps? stated)
    {
        var code = _runs[index].Code;
        return stated switch
        {
            _ when code == 0 => (false, null),
            EventSteps.Changes => (true, null),
            EventSteps.Rises => (index > 0 && Math.Abs(code) > Math.Abs(_runs[index - 1].Code), null),
            _ when index == 0 => (false, Initial),
            _ when IsGlitch(index) => (false, Glitches),
            _ when !IsPartOf(index, index - 1) => (true, null),
            _ when _pulses => (false, Endings),
            _ => (true, _rests ? Falls : null),
        };
    }

    /// <summary>The lines of one code need not switch within the same sample.</summary>
    private bool IsGlitch(int index)
    {
        bool Beside(int other) => IsPartOf(index, other) && _runs[other].Length > 1;
        return _runs[index].Length == 1 && (Beside(index - 1) || Beside(index + 1));
    }

    /// <summary>Whether every line that is on in one run is also on in another.</summary>
    private bool IsPartOf(int index, int other) => other >= 0 && other < _runs.Count
        && _runs[index].Code > 0 && _runs[other].Code > 0 && (_runs[index].Code & ~_runs[other].Code) == 0;

    private readonly record struct Run(int Start, int Length, long Code);
}
