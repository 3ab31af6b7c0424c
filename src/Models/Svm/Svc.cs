using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Linear;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Svm;

[Step(
    "svc",
    "Support vector classification, one class against one, on vectors, or on matrices with a Riemannian kernel.",
    DataKind.Matrices,
    DataKind.Vectors)]
public sealed class Svc : SupportVectorMachine
{
    private const int CalibrationFolds = 5;

    private SeenClasses? _classes;
    private SvmTrainer? _trainer;
    private (int First, int Second)[] _pairs = [];
    private KernelExpansion[]? _functions;
    private Platt[]? _sigmoids;

    [Parameter(ClassWeight.Summary)]
    public ClassWeight? ClassWeight { get; init; }

    [Parameter("Whether to give probabilities, which log_loss needs: Platt's sigmoid, fitted by five-fold cross-validation of the training set.")]
    public bool Probability { get; init; }

    [Parameter("Whether a tie of votes goes to the class with the greater decision values, and not to the first.")]
    public bool BreakTies { get; init; }

    /// <inheritdoc cref="Classifier.Classes"/>
    public IReadOnlyList<string> Classes => this.Fitted(_classes).Names;

    /// <summary>One for each pair of classes, (0, 1), (0, 2), … (1, 2), …; positive for the first of the pair.</summary>
    public IReadOnlyList<KernelExpansion> Functions => this.Fitted(_functions);

    public override void Check(DataShape input, SampleLabels labels)
    {
        base.Check(input, labels);
        ClassWeight?.Check(labels);
    }

    /// <summary>The value of each of <see cref="Functions"/>: [samples, pairs].</summary>
    public DenseMatrix PairwiseDecisions(SampleSet samples) =>
        this.Fitted(_trainer).Evaluate(Functions, _trainer!.FeaturesOf(this.Accept(samples, _trainer.Shape)));

    public override void Fit(SampleSet train, FitContext context)
    {
        (_classes, train) = SeenClasses.Of(this, train);
        Learn(train, context);
    }

    public override Predictions Predict(SampleSet samples) => this.Fitted(_classes).Widen(Classify(samples));

    internal override void Keep(StepState state)
    {
        _classes = state.Keep("classes", _classes);
        _sigmoids = state.KeepOrNull("sigmoids", _sigmoids);
        _pairs = PairsOf(_classes.Names.Count);
        (_trainer, _functions) = SvmTrainer.Keep(state, this, _trainer, _functions ?? []);
    }

    private static (int First, int Second)[] PairsOf(int classes) =>
    [
        .. Enumerable.Range(0, classes)
            .SelectMany(first => Enumerable.Range(first + 1, classes - first - 1).Select(second => (first, second))),
    ];

    private void Learn(SampleSet train, FitContext context)
    {
        var trainer = _trainer = new(this, train, context);
        var labels = train.Labels.Labels!;
        var members = train.Labels.ClassRows();
        var classWeights = ClassWeight?.Of(train.Labels);
        double[] costs = [.. train.Labels.WeightsOrOnes()
            .Zip(labels, (weight, label) => C * weight * (classWeights?[label] ?? 1))];
        _pairs = PairsOf(members.Length);
        _functions = Array.ConvertAll(_pairs, pair => Separate([.. members[pair.First], .. members[pair.Second]], pair.First));
        _sigmoids = Probability
            ? Array.ConvertAll(_pairs, pair => Calibrate([.. members[pair.First], .. members[pair.Second]], pair.First))
            : null;

        bool[] Are(int[] rows, int label) => Array.ConvertAll(rows, row => labels[row] == label);

        KernelExpansion Separate(int[] rows, int positive) =>
            trainer.Solve(
                rows, DualProblem.Classification(Are(rows, positive), Array.ConvertAll(rows, row => costs[row])), context);

        Platt Calibrate(int[] rows, int positive)
        {
            var folds = KFolds.Stratified(
                Array.ConvertAll(rows, row => labels[row]), Math.Min(CalibrationFolds, rows.Length), context.Seed);
            int[] Rows(IEnumerable<int> places) => [.. places.Select(place => rows[place])];
            var decisions = folds.SelectMany(fold =>
                trainer.Evaluate([Separate(Rows(fold.Train), positive)], trainer.Features.SelectRows(Rows(fold.Test))).Values);
            return Platt.Fit([.. decisions], Are(Rows(folds.SelectMany(fold => fold.Test)), positive), context);
        }
    }

    private Predictions Classify(SampleSet samples)
    {
        var decisions = PairwiseDecisions(samples);
        var votes = new DenseMatrix(samples.Count, Classes.Count);
        var margins = new DenseMatrix(samples.Count, Classes.Count);
        for (var sample = 0; sample < samples.Count; sample++)
        {
            foreach (var (pair, (first, second)) in _pairs.Index())
            {
                votes[sample, decisions[sample, pair] > 0 ? first : second]++;
                margins[sample, first] += decisions[sample, pair];
                margins[sample, second] -= decisions[sample, pair];
            }
        }

        // As in scikit-learn, margins are squeezed under ⅓, so that they order classes only within a tie of votes.
        var scores = Classes.Count == 2 ? margins : votes + margins.Map(margin => margin / (3 * (Math.Abs(margin) + 1)));
        return new()
        {
            Labels = ClassScores.Best(BreakTies ? scores : votes),
            Decisions = scores.Values,
            Probabilities = _sigmoids is null ? null : [.. Enumerable.Range(0, samples.Count).SelectMany(sample =>
                Platt.Couple(
                    Classes.Count, _pairs, _sigmoids.Select((sigmoid, pair) => sigmoid.Probability(decisions[sample, pair]))))],
        };
    }
}
