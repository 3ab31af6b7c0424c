using System.Diagnostics;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Training;

/// <summary>
/// The training loop of every network. It can be saved after any batch: the order of the examples and the dropout masks
/// follow from the seed and the count of steps, so a resumed run goes on with the same bits.
/// </summary>
internal sealed class Trainer
{
    private readonly ILearner _learner;
    private readonly TrainingPlan _plan;
    private readonly FitContext _context;
    private readonly TrainingProgress _progress;

    private Trainer(ILearner learner, TrainingPlan plan, FitContext context)
    {
        _learner = learner;
        _plan = plan;
        _context = context;
        using var checkpoint = context.Checkpoints?.OpenLatest();
        _progress = checkpoint is null ? new() : CheckpointFormat.Read(checkpoint, learner, plan.ReadReleased);
    }

    private bool IsFinished =>
        _progress.Steps >= (long)_plan.Epochs * _plan.BatchesPerEpoch || _progress.SinceBest >= _plan.Selection?.Patience;

    /// <summary>Trains to the end, and leaves the learner with the weights to keep.</summary>
    /// <returns>The epoch of those weights, if validation chose them.</returns>
    /// <exception cref="ArithmeticException">The numbers broke down; the message says when and where.</exception>
    public static double? Run(
        ILearner learner, TrainingPlan plan, FitContext context) => new Trainer(learner, plan, context).Run();

    /// <summary>The predictions of a trained network, with a breakdown explained as one in training is.</summary>
    public static Predictions Predict(Func<NetworkOutputs> evaluate, string name, string advice = TrainingPlan.UsualAdvice) =>
        Explaining(evaluate, name, "while predicting", advice).ToPredictions();

    /// <summary>Does some work of a network outside the training loop, and explains a breakdown as one in training.</summary>
    public static T Explaining<T>(Func<T> work, string name, string when, string advice)
    {
        try
        {
            return work();
        }
        catch (ArithmeticException error)
        {
            throw Explain(error, name, when, advice);
        }
    }

    private static ArithmeticException Explain(ArithmeticException error, string name, string when, string advice) =>
        new($"{name} broke down {when}: {error.Message}. {advice}", error);

    private double? Run()
    {
        _learner.Tally = _progress.Tally;
        _progress.Curve.ForEach(_context.Report);
        _context.Resume(_progress.Curve.Sum(point => point.Seconds) + _progress.Seconds);
        var orders = _plan.Orders.Take(_context.StopAfterEpoch ?? _plan.Epochs);
        foreach (var (epoch, order) in orders.Index().TakeWhile(_ => !IsFinished))
        {
            try
            {
                RunEpoch(epoch, order);
            }
            catch (ArithmeticException error)
            {
                throw Explain(error, _plan.Name, $"in epoch {epoch + 1}", _plan.Advice);
            }
        }

        if (_context is { StopAfterEpoch: not null, Checkpoints: { } checkpoints })
        {
            Save(checkpoints);
        }

        if (_progress.LastPredictions.Count == Math.Min(_plan.Epochs, LastEpochs.Count))
        {
            _context.LastEpochs?.Take(_progress.LastPredictions);
        }

        if (_progress.BestScore is null)
        {
            return null;
        }

        _learner.Restore(_progress.BestWeights);
        return _progress.Curve[^(_progress.SinceBest + 1)].Epoch;
    }

    /// <summary>Takes those batches of an epoch that no earlier attempt has taken.</summary>
    private void RunEpoch(int epoch, int[] order)
    {
        var batches = _plan.BatchesPerEpoch;
        var batchesPerPoint = Math.Max(1, batches / _plan.PointsPerEpoch);
        for (var batch = _progress.Steps - ((long)epoch * batches); batch < batches && !IsFinished; batch++)
        {
            _context.Cancellation.ThrowIfCancellationRequested();
            var started = Stopwatch.GetTimestamp();
            var first = (int)(batch * _plan.BatchSize);
            _learner.Learn(
                order.AsMemory(first, Math.Min(_plan.BatchSize, order.Length - first)),
                _progress.Steps,
                _plan.Rate(epoch));
            _progress.Steps++;
            _progress.Seconds += Stopwatch.GetElapsedTime(started).TotalSeconds;

            if ((batch + 1) % batchesPerPoint == 0 || IsFinished)
            {
                AddPoint();
            }

            if (batch + 1 == batches && epoch >= _plan.Epochs - LastEpochs.Count)
            {
                PredictAfterEpoch();
            }

            if (!IsFinished && _context.Checkpoints is { IsDue: true } checkpoints)
            {
                Save(checkpoints);
            }
        }
    }

    private void Save(ICheckpoints checkpoints)
    {
        _progress.Tally = ReadTally();
        checkpoints.Save(stream => CheckpointFormat.Write(stream, _progress, _learner));
    }

    /// <summary>A device may still be working on the steps that it was given, so the wait counts as training time.</summary>
    private Tally ReadTally()
    {
        var started = Stopwatch.GetTimestamp();
        var tally = _learner.Tally;
        _progress.Seconds += Stopwatch.GetElapsedTime(started).TotalSeconds;
        return tally;
    }

    private void AddPoint()
    {
        var tally = ReadTally();
        var values = new Dictionary<string, double> { ["train_loss"] = tally.Loss / tally.Examples };
        if (_plan.Classifies)
        {
            values["train_accuracy"] = (double)tally.Correct / tally.Examples;
        }

        Validate(values);
        var point = new TrainingPoint((double)_progress.Steps / _plan.BatchesPerEpoch, _plan.Epochs, _progress.Seconds, values);
        _progress.Curve.Add(point);
        _progress.Seconds = 0;
        _learner.Tally = Tally.Empty;
        _context.Report(point);
    }

    private void Validate(Dictionary<string, double> values)
    {
        if (_plan.Validate?.Invoke() is not var (outputs, truth))
        {
            return;
        }

        double Score(ValidationMetric metric) => values[metric.CurveName()] = metric.Of(outputs, truth);
        Score(ValidationMetric.Loss);
        if (_plan.Classifies)
        {
            Score(ValidationMetric.Accuracy);
        }

        if (_plan.Selection is { Metric: var chosen })
        {
            KeepIfBest(chosen == ValidationMetric.Loss ? -Score(chosen) : Score(chosen));
        }
    }

    /// <summary>The first of equal scores is the best.</summary>
    private void KeepIfBest(double score)
    {
        if (score <= _progress.BestScore)
        {
            _progress.SinceBest++;
            return;
        }

        _progress.BestScore = score;
        _progress.BestWeights = _learner.Snapshot();
        _progress.SinceBest = 0;
    }

    private void PredictAfterEpoch()
    {
        if (_plan is not { Classifies: true, Evaluate: { } evaluate } || _context.LastEpochs is not { } request)
        {
            return;
        }

        try
        {
            _progress.LastPredictions.Add(evaluate(request.Samples.Value).Labels);
        }
        catch (ArithmeticException)
        {
            // Test samples must not end the training; the run then has no predictions of its last epochs.
        }
    }
}
