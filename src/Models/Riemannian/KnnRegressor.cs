using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Riemannian;

[Step(
    "knn_regressor",
    "The mean target of the nearest training matrices, weighted by the softmax of minus their squared distances.",
    DataKind.Matrices)]
public sealed class KnnRegressor : Estimator
{
    private Neighbours? _neighbours;

    [Parameter("How many neighbours count; all, if there are fewer training samples.", Name = "n_neighbors", Min = 1)]
    public int Neighbors { get; init; } = 5;

    [Parameter(DistanceMetric.Summary)]
    public DistanceMetric Metric { get; init; } = Geometry.Riemannian.Metric.Riemann;

    public override bool Supports(TaskKind task) => task == TaskKind.Regression;

    public override void Fit(SampleSet train, FitContext context)
    {
        this.Targets(this.Accept(train));
        _neighbours = new(this, train, Metric.Distance);
    }

    public override Predictions Predict(SampleSet samples)
    {
        var neighbours = this.Fitted(_neighbours);
        var targets = neighbours.Labels.Targets!;
        var values = neighbours.Of(this.Accept(samples, neighbours.Shape), Neighbors)
            .Select(nearest => nearest.Rows.Zip(nearest.Shares, (row, share) => share * targets[row]).Sum());
        return new() { Values = [.. values] };
    }

    internal override void Keep(StepState state) =>
        _neighbours = Neighbours.Keep(state, _neighbours, this, Metric.Distance);
}
