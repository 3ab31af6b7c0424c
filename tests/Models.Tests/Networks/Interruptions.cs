using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tests.Networks;

/// <summary>Stops a fit after every few batches, as a worker that keeps being restarted would.</summary>
internal sealed class Interruptions(int batches) : ICheckpoints
{
    private byte[] _saved;
    private int _asked;

    public bool IsDue => ++_asked % batches == 0;

    /// <summary>Fits whole, and in many attempts, and demands the same bits and the same curve. Gives the curve.</summary>
    public static List<TrainingPoint> AssertResumes(
        Func<Estimator> make,
        SampleSet train,
        SampleSet test,
        FitContext context,
        int batches)
    {
        var (whole, resumed, checkpoints, attempts) = (
            new List<TrainingPoint>(),
            new List<TrainingPoint>(),
            new Interruptions(batches),
            0);
        var (first, second) = (make(), make());
        first.Fit(train, context with { Report = whole.Add });
        while (Record.Exception(() =>
            second.Fit(train, context with { Report = resumed.Add, Checkpoints = checkpoints })) is { } stop)
        {
            Assert.IsType<OperationCanceledException>(stop);
            Assert.InRange(++attempts, 1, 100);
            resumed.Clear();
            second = make();
        }

        Assert.InRange(attempts, 3, 100);
        Assert.Equal(first.Predict(test).Probabilities, second.Predict(test).Probabilities);
        Assert.Equal(
            whole.SelectMany(point => point.Values.Values.Prepend(point.Epoch)),
            resumed.SelectMany(point => point.Values.Values.Prepend(point.Epoch)));
        AssertGoesOnAfterAStop(make, train, test, context, first.Predict(test), whole);
        return whole;
    }

    public Stream OpenLatest() => _saved is null ? null : new MemoryStream(_saved);

    public void Save(Action<Stream> write)
    {
        var stream = new MemoryStream();
        write(stream);
        _saved = stream.ToArray();
        throw new OperationCanceledException();
    }

    /// <summary>As a trial that halving stops after the first epoch, and then promotes.</summary>
    private static void AssertGoesOnAfterAStop(
        Func<Estimator> make, SampleSet train, SampleSet test, FitContext context, Predictions expected, List<TrainingPoint> whole)
    {
        var kept = new LastCheckpoint();
        var curve = new List<TrainingPoint>();
        make().Fit(train, context with { Report = curve.Add, Checkpoints = kept, StopAfterEpoch = 1 });
        Assert.Equal(whole.Select(point => point.Epoch).Where(epoch => epoch <= 1), curve.Select(point => point.Epoch));
        Assert.NotNull(kept.OpenLatest());

        var promoted = make();
        promoted.Fit(train, context with { Checkpoints = kept });
        Assert.Equal(expected.Probabilities, promoted.Predict(test).Probabilities);
    }

    private sealed class LastCheckpoint : ICheckpoints
    {
        private byte[] _saved;

        public bool IsDue => false;

        public Stream OpenLatest() => _saved is null ? null : new MemoryStream(_saved);

        public void Save(Action<Stream> write)
        {
            var stream = new MemoryStream();
            write(stream);
            _saved = stream.ToArray();
        }
    }
}
