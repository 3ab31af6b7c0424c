using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Linear;

public enum Penalty
{
    L2,
    L1,
    Elasticnet,
    None,
}

/// <summary>scikit-learn's solvers. Only <see cref="Liblinear"/> poses another problem than the rest.</summary>
public enum LogisticSolver
{
    Lbfgs,
    Liblinear,
    Saga,
    Sag,
    [JsonStringEnumMemberName("newton-cg")]
    NewtonCg,
    [JsonStringEnumMemberName("newton-cholesky")]
    NewtonCholesky,
}

public enum MultiClass
{
    Auto,
    Ovr,
}

/// <summary>Minimises Σ wᵢ logloss(xᵢ, yᵢ) + (ρ‖W‖₁ + ½(1 − ρ)‖W‖²)/C by Newton's method, whichever solver is named.</summary>
[Step(
    "logistic_regression",
    "Penalised logistic regression, multinomial for more than two classes, solved to convergence.",
    DataKind.Vectors)]
public sealed class LogisticRegression : Classifier, IValidated
{
    private LinearFunction? _function;

    [Parameter("The penalty on the coefficients; l1 and elasticnet set many of them to 0.")]
    public Penalty Penalty { get; init; }

    [Parameter("The inverse of the penalty's strength.", Name = "C", Positive = true)]
    public double C { get; init; } = 1;

    [Parameter("The share of l1 in the elasticnet penalty.", Name = "l1_ratio", Min = 0, Max = 1)]
    public double? L1Ratio { get; init; }

    [Parameter("liblinear poses its own problem: one class against the rest, the intercept penalised. The other names all give one result.")]
    public LogisticSolver Solver { get; init; }

    [Parameter("ovr fits one class against the rest, with any solver.")]
    public MultiClass MultiClass { get; init; }

    [Parameter("Whether to fit an intercept.")]
    public bool FitIntercept { get; init; } = true;

    [Parameter(
        "With liblinear, the value of the constant feature that carries the intercept; a larger one is penalised less.",
        Positive = true)]
    public double InterceptScaling { get; init; } = 1;

    [Parameter(ClassWeight.Summary)]
    public ClassWeight? ClassWeight { get; init; }

    [Parameter("Fitting ends when no entry of the gradient of the summed loss and penalty exceeds this.", Positive = true)]
    public double Tol { get; init; } = 1e-4;

    [Parameter("The most Newton steps; reaching it is a warning on the run.", Min = 1)]
    public int MaxIter { get; init; } = 100;

    public LinearFunction Function => this.Fitted(_function);

    private bool IsLiblinear => Solver == LogisticSolver.Liblinear;

    private bool IsOneAgainstRest => Classes.Count > 2 && (IsLiblinear || MultiClass == MultiClass.Ovr);

    public void Validate()
    {
        if (Penalty == Penalty.Elasticnet && L1Ratio is null)
        {
            throw new InputException("logistic_regression with penalty: elasticnet needs l1_ratio, from 0 (l2) to 1 (l1).");
        }
    }

    public override void Check(DataShape input, SampleLabels labels)
    {
        Validate();
        ClassWeight?.Check(labels);
    }

    private protected override void KeepLearned(StepState state) => _function = state.Keep("function", _function);

    protected override void Learn(SampleSet train, FitContext context)
    {
        var x = train.ToRows();

        // A free intercept absorbs the features' means, and Newton's steps are much cheaper without them.
        var centre = FitIntercept && !IsLiblinear ? x.ColumnMeans() : new double[x.Columns];
        var constant = !FitIntercept ? 0 : IsLiblinear ? InterceptScaling : 1;
        var features = DenseMatrix.Stack([x.MinusRow(centre).Transposed(), DenseMatrix.Create(1, x.Rows, (_, _) => constant)]);
        var solution = DenseMatrix.Stack(
            [.. Problems(features, train.Labels).Select(problem => LogisticNewton.Minimise(problem, Tol, MaxIter, context))]);

        var coefficients = DenseMatrix.Create(solution.Rows, x.Columns, (output, feature) => solution[output, feature]);
        _function = new(
            coefficients,
            [.. coefficients.Times(centre).Select((shift, output) => (constant * solution[output, x.Columns]) - shift)]);
    }

    protected override Predictions Classify(SampleSet samples)
    {
        var scores = Function.Scores(samples.ToRows());
        return IsOneAgainstRest
            ? ClassScores.Decide(scores) with { Probabilities = ClassScores.Softmax(scores.Map(LogSigmoid)).Values }
            : FromScores(scores);
    }

    private static double LogSigmoid(double score) => Math.Min(score, 0) - Math.Log(1 + Math.Exp(-Math.Abs(score)));

    private IEnumerable<LogisticProblem> Problems(DenseMatrix features, SampleLabels labels)
    {
        var share = Penalty switch { Penalty.L1 => 1, Penalty.Elasticnet => L1Ratio!.Value, _ => 0 };
        var strength = Penalty == Penalty.None ? 0 : 1 / C;
        var classWeights = ClassWeight?.Of(labels);

        // Against the rest, liblinear weighs only the class that is singled out.
        LogisticProblem Pose(int[] outputs, Func<int, bool> weighed)
        {
            var weights = Array.ConvertAll(labels.Labels!, label => weighed(label) ? classWeights?[label] ?? 1 : 1);
            TensorPrimitives.Multiply(weights, labels.WeightsOrOnes(), weights);
            return new(
                features, Array.ConvertAll(labels.Labels!, label => Array.IndexOf(outputs, label)), outputs.Length, weights)
            {
                L1 = strength * share,
                L2 = strength * (1 - share),
                Penalised = IsLiblinear ? features.Rows : features.Rows - 1,
            };
        }

        int[] classes = [.. Enumerable.Range(0, Classes.Count)];
        return IsOneAgainstRest
            ? classes.Select(positive => Pose([positive], label => !IsLiblinear || label == positive))
            : [Pose(classes.Length == 2 ? [1] : classes, _ => true)];
    }
}
