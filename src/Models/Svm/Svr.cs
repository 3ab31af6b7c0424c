using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Svm;

[Step(
    "svr",
    "Support vector regression (ε-SVR) on vectors, or on matrices with a Riemannian kernel.",
    DataKind.Matrices,
    DataKind.Vectors)]
public sealed class Svr : SupportVectorMachine
{
    private SvmTrainer? _trainer;
    private KernelExpansion? _function;

    [Parameter("Errors smaller than this cost nothing.", Min = 0)]
    public double Epsilon { get; init; } = 0.1;

    public KernelExpansion Function => this.Fitted(_function);

    public override bool Supports(TaskKind task) => task == TaskKind.Regression;

    public override void Fit(SampleSet train, FitContext context)
    {
        var problem = DualProblem.Regression(
            this.Targets(train), Epsilon, Array.ConvertAll(train.Labels.WeightsOrOnes(), weight => C * weight));
        _trainer = new(this, this.Accept(train), context);
        _function = _trainer.Solve([.. Enumerable.Range(0, train.Count)], problem, context);
    }

    public override Predictions Predict(SampleSet samples)
    {
        var trainer = this.Fitted(_trainer);
        return new() { Values = trainer.Evaluate([Function], trainer.FeaturesOf(this.Accept(samples, trainer.Shape))).Values };
    }

    internal override void Keep(StepState state)
    {
        (_trainer, var functions) = SvmTrainer.Keep(state, this, _trainer, _function is null ? [] : [_function]);
        _function = functions[0];
    }
}
