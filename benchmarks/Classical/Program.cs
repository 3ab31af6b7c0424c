using SpdBench.Benchmarks.Classical;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Signals;

const int Rounds = 3, Classes = 4;

if (args is ["saved"])
{
    SavedModel.Run(Generate(576, 22));
    return;
}

using var peer = Peer.Start();
Console.WriteLine(peer is null
    ? "pyRiemann cannot be imported, so there are no ratios. Set PYTHON to an interpreter that has it."
    : $"Against pyRiemann {peer.Version}; processor time on one thread, the shortest of runs taken in turn.");
Console.WriteLine("\n| matrices | task | ours, ms | pyRiemann, ms | ratio | largest difference |\n|---|---|--:|--:|--:|--:|");

// Arguments narrow the run to some sizes: `64`.
(int Count, int Size)[] shapes = [(2000, 8), (576, 22), (300, 64)];
foreach (var (count, size) in shapes.Where(shape => args.Length == 0 || args.Contains($"{shape.Size}")))
{
    var samples = Generate(count, size);
    var fitted = new TangentSpace();
    fitted.Fit(samples);
    Compare(
        "mdm fit and predict",
        samples,
        () => new Pipeline(new Mdm()).Fit(samples).Predict(samples),
        predictions => predictions.Probabilities!);
    Compare(
        "tangent fit and map",
        samples,
        () => new TangentSpace().FitTransform(samples, new FitContext()),
        vectors => vectors.ToArray());
    Compare("tangent map", samples, () => fitted.Transform(samples), vectors => vectors.ToArray());
}

void Compare<T>(string task, SampleSet samples, Func<T> run, Func<T, double[]> values)
{
    var ours = double.MaxValue;
    var theirs = double.MaxValue;
    var difference = 0.0;
    for (var round = 0; round < Rounds; round++)
    {
        ours = Math.Min(ours, Shortest(run));
        if (peer?.Run(task, samples, repeats: 2) is var (seconds, result))
        {
            theirs = Math.Min(theirs, seconds);
            difference = result.Zip(values(run()), (a, b) => Math.Abs(a - b)).Max();
        }
    }

    var against = peer is null ? "| | |" : $"{1000 * theirs:F1} | {theirs / ours:F1} | {difference:0e0} |";
    Console.WriteLine(
        $"| {samples.Count} of {samples.Shape.Dims[0]} × {samples.Shape.Dims[0]} | {task} | {1000 * ours:F1} | {against}");
}

static double Shortest<T>(Func<T> run)
{
    var shortest = double.MaxValue;
    for (var until = Now() + 0.5; Now() < until;)
    {
        var started = Now();
        run();
        shortest = Math.Min(shortest, Now() - started);
    }

    return shortest;
}

static double Now() => Environment.CpuUsage.TotalTime.TotalSeconds;

// Covariances of mixed sources whose power varies from epoch to epoch, and of which one is stronger in each class.
static SampleSet Generate(int count, int size)
{
    var random = new RandomState(0);
    var mixing = new DenseMatrix(size, size, random.Normal(size * size)).PlusDiagonal(Math.Sqrt(size));
    var epochs = Enumerable.Range(0, count).Select(row => mixing * new DenseMatrix(size, 4 * size, random.Normal(4 * size * size))
        .ScaleRows([.. random.Normal(size).Select((level, source) => Math.Exp(0.2 * level) * (source == row % Classes ? 1.5 : 1))]));
    return new Covariances()
        .Transform(SampleSets.OfSignals([.. epochs]))
        .WithClasses([.. Enumerable.Range(0, count).Select(row => row % Classes)]);
}
