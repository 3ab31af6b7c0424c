using System.Text.Json.Nodes;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Worker.Running;

/// <summary>What steps say while they run, kept within bounds.</summary>
internal sealed class RunJournal(string device, Action<double> advance)
{
    private const int MaxWarnings = 20;
    private const int MaxLogLines = 2000;
    private const int MaxLineLength = 2000;
    private const int EpochsTimed = 10;

    private readonly List<string> _warnings = [];
    private readonly Queue<string> _log = [];
    private readonly List<CurvePoint> _curve = [];
    private readonly JsonObject _chosen = [];

    /// <summary>Where the run computes.</summary>
    public string Device { get; private set; } = device;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Null unless a step drops training samples.</summary>
    public TrainingCounts? Training { get; set; }

    /// <summary>Training time for an epoch, over the last ten.</summary>
    public double? EpochSeconds
    {
        get
        {
            var first = _curve.FindLastIndex(point => point.Epoch <= _curve[^1].Epoch - EpochsTimed);
            var epochs = _curve.Count == 0 ? 0 : _curve[^1].Epoch - (first < 0 ? 0 : _curve[first].Epoch);
            return epochs > 0 ? _curve.Skip(first + 1).Sum(point => point.Seconds) / epochs : null;
        }
    }

    /// <summary>The training time that came with a checkpoint.</summary>
    public double EarlierSeconds { get; private set; }

    public FitContext Attach(FitContext context) => context with
    {
        Warn = Warn,
        Log = Log,
        Report = Report,
        Record = (name, value) => _chosen[name] = value.DeepClone(),
        Resume = seconds => EarlierSeconds += seconds,
    };

    public void LeaveDevice()
    {
        Log($"This network is small, and faster on the CPU than on {Device}. 'resources: {{device: cuda}}' would keep it there.");
        Device = "cpu";
    }

    /// <summary>The latest lines are the ones kept. External programs write from two threads.</summary>
    public void Log(string line)
    {
        lock (_log)
        {
            _log.Enqueue(line.Length > MaxLineLength ? line[..MaxLineLength] + "…" : line);
            if (_log.Count > MaxLogLines)
            {
                _log.Dequeue();
            }
        }
    }

    public RunDetail ToDetail(Provenance provenance, TestPredictions? predictions)
    {
        lock (_log)
        {
            return new()
            {
                Predictions = predictions,
                Curve = _curve,
                Chosen = _chosen,
                Log = [.. _log],
                Provenance = provenance,
            };
        }
    }

    private void Warn(string warning)
    {
        if (_warnings.Count < MaxWarnings && !_warnings.Contains(warning))
        {
            _warnings.Add(warning);
        }
    }

    private void Report(TrainingPoint point)
    {
        // A search trains many times; the curve is that of the last, which is the one tested.
        if (_curve.Count > 0 && point.Epoch <= _curve[^1].Epoch)
        {
            _curve.Clear();
        }

        _curve.Add(new CurvePoint(point.Epoch, point.Seconds, point.Values));
        advance(point.Epoch / point.PlannedEpochs);
    }
}
