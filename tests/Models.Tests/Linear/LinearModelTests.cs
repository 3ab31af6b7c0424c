using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Linear;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Linear;

/// <summary>Each model against the equations that define it, with more samples than features and with fewer.</summary>
public sealed class LinearModelTests
{
    public static TheoryData<int, int> Shapes => new() { { 60, 5 }, { 18, 40 } };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Logistic_regression_meets_its_optimality_conditions(int count, int features) => Assert.All(new[] { 0, 0.5, 1 }, share =>
    {
        var samples = Blobs(count, features).WithWeights([.. Enumerable.Range(0, count).Select(row => 0.5 + (row % 4))]);

        var model = new LogisticRegression { Penalty = Penalty.Elasticnet, L1Ratio = share, C = 2, Tol = 1e-7 }.Trained(samples);

        var probabilities = model.Predict(samples).Probabilities;
        var residuals = DenseMatrix.Create(count, 3, (row, label) => samples.Labels.Weights[row] * (probabilities[(row * 3) + label] - (row % 3 == label ? 1 : 0)));
        Close([0, 0, 0], residuals.ColumnMeans(), 1e-6);
        Assert.All((residuals.TransposedTimes(samples.ToRows()) * 2).Values.Zip(model.Function.Coefficients.Values), pair =>
            Assert.Equal(-(share * Math.Sign(pair.Second)) - ((1 - share) * pair.Second), pair.First, pair.Second == 0 ? share + 1e-5 : 1e-5));
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Ridge_meets_its_normal_equations(int count, int features) => Assert.All(new[] { 0, 3.0 }, alpha =>
    {
        var samples = Blobs(count, features).WithTargets(Normal(4, 1, count).Values).WithWeights([.. Enumerable.Range(0, count).Select(row => 1.0 + (row % 3))]);

        var ridge = new Ridge { Alpha = alpha }.Trained(samples);

        var residuals = (new DenseMatrix(1, count, samples.Labels.Targets) - new DenseMatrix(1, count, ridge.Predict(samples).Values)).ScaleColumns(samples.Labels.Weights);
        Assert.Equal(0, residuals.Values.Sum(), 1e-9);
        Close((ridge.Function.Coefficients * alpha).Values, (residuals * samples.ToRows()).Values, 1e-9);
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Shrunk_lda_solves_for_its_own_covariance(int count, int features) => Assert.All(new[] { LdaShrinkage.Auto, 0.3 }, shrinkage =>
    {
        var lda = new Lda { Shrinkage = shrinkage }.Trained(Blobs(count, features));
        Close(lda.Means.Values, (lda.Function.Coefficients * lda.Covariance).Values, 1e-9);
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Qda_gives_the_log_density_under_its_own_covariances(int count, int features)
    {
        var (qda, x) = (new Qda { RegParam = 0.2 }.Trained(Blobs(count, features)), Normal(8, 1, features));
        var expected = qda.Covariances.Select((covariance, label) => Math.Log(1 / 3.0)
            - ((covariance.Inverse().Congruence(x.MinusRow(qda.Means.Row(label)).Transposed())[0, 0] + covariance.Eigen().Values.Sum(Math.Log)) / 2));
        Close(expected, qda.Predict(SampleSets.OfVectors(x)).Decisions, 1e-9);
    }

    [Theory]
    [InlineData("logistic_regression: {tol: 1e-8}")]
    [InlineData("logistic_regression: {tol: 1e-8, solver: liblinear, penalty: l1}")]
    [InlineData("standard_scaler, svc: {tol: 1e-9, gamma: 0.2}")]
    public void A_weight_of_two_counts_a_sample_twice(string steps)
    {
        var samples = Blobs(30, 4);
        double[] After(SampleSet train) => Build(steps).Fit(train).Predict(Blobs(9, 4, seed: 6)).Decisions;
        Close(After(samples.Select([.. Enumerable.Range(0, 40).Select(row => row % 30)])), After(samples.WithWeights([.. Enumerable.Range(0, 30).Select(row => row < 10 ? 2.0 : 1)])), 1e-5);
    }

    [Theory]
    [InlineData("logistic_regression: {penalty: none, tol: 1e-8}")]
    [InlineData("logistic_regression: {penalty: l1, C: 1e9, tol: 1e-8}")]
    [InlineData("lda")]
    [InlineData("lda: {shrinkage: auto}")]
    [InlineData("ridge: {alpha: 1e-9}")]
    public void Features_of_very_different_sizes_all_count(string step)
    {
        double[] In(params double[] units)
        {
            var samples = SampleSets.OfVectors(Blobs(90, 3, shift: 1).ToRows().ScaleColumns(units));
            samples = step.Contains("ridge") ? samples.WithTargets([.. Blobs(90, 3).Labels.Labels]) : samples.WithLabels(Blobs(90, 3).Labels);
            var predictions = Build(step).Fit(samples, new() { Warn = Assert.Fail }).Predict(samples);
            return predictions.Probabilities ?? predictions.Values;
        }

        Close(In(1, 1, 1), In(1e7, 1, 0.1), 1e-5);
    }

    [Fact]
    public void Balanced_class_weights_even_out_the_priors()
    {
        var samples = SampleSets.OfVectors(new(10, 1)).WithClasses([0, 0, 0, 0, 0, 0, 0, 0, 1, 1]);
        Assert.Equal(0.2, new LogisticRegression().Trained(samples).Predict(samples).Probabilities[1], 1e-4);
        Assert.Equal(0.5, new LogisticRegression { ClassWeight = ClassWeight.Balanced }.Trained(samples).Predict(samples).Probabilities[1], 1e-4);
    }

    [Theory]
    [InlineData("logistic_regression: {max_iter: 1}", "did not converge in 1 steps")]
    [InlineData("svc: {max_iter: 1}", "did not converge in 1 steps")]
    [InlineData("qda", "class '0' spans 5 of 40 dimensions. Set reg_param")]
    public void A_doubtful_fit_is_a_warning(string step, string expected)
    {
        var warnings = new List<string>();
        Build(step).Fit(Blobs(18, 40), new() { Warn = warnings.Add });
        Assert.Contains(expected, warnings[0]);
    }
}
