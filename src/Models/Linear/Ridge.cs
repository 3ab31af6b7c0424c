using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Linear;

/// <summary>Minimises Σ wᵢ(yᵢ − βᵀxᵢ − b)² + α‖β‖².</summary>
[Step("ridge", "Linear regression with a penalty on the squared coefficients, solved exactly.", DataKind.Vectors)]
public sealed class Ridge : Estimator
{
    private LinearFunction? _function;

    [Parameter("The strength of the penalty; 0 gives the least-squares fit of least norm.", Min = 0)]
    public double Alpha { get; init; } = 1;

    [Parameter("Whether to fit an intercept, which is not penalised.")]
    public bool FitIntercept { get; init; } = true;

    public LinearFunction Function => this.Fitted(_function);

    public override bool Supports(TaskKind task) => task == TaskKind.Regression;

    public override void Fit(SampleSet train, FitContext context)
    {
        var x = this.Accept(train).ToRows();
        var y = new DenseMatrix(train.Count, 1, this.Targets(train));
        var weights = train.Labels.WeightsOrOnes();
        var (xMean, yMean) = FitIntercept ? (x.ColumnMeans(weights), y.ColumnMeans(weights)) : (new double[x.Columns], [0]);
        var roots = Array.ConvertAll(weights, Math.Sqrt);
        var coefficients = LeastSquares.Regress(x.MinusRow(xMean).ScaleRows(roots), y.MinusRow(yMean).ScaleRows(roots), Alpha);
        _function = new(coefficients, [yMean[0] - coefficients.Times(xMean)[0]]);
    }

    public override Predictions Predict(SampleSet samples) =>
        new() { Values = Function.Apply(this.Accept(samples, DataShape.Vectors(Function.Coefficients.Columns)).ToRows()).Values };

    internal override void Keep(StepState state) => _function = state.Keep("function", _function);
}
