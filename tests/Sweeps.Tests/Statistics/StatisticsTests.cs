using CsCheck;
using SpdBench.Sweeps.Statistics;

namespace SpdBench.Sweeps.Tests.Statistics;

/// <summary>Expected values are SciPy 1.10.1's: permutation_test, wilcoxon, combine_pvalues and t.</summary>
public class StatisticsTests
{
    [Theory]
    [InlineData(5, 0.03125, "exact sign flips")]
    [InlineData(13, 0.0185546875, "exact sign flips")]
    [InlineData(20, 0.02422046661376953, "Wilcoxon signed-rank")]
    [InlineData(50, 0.0028791510831354117, "Wilcoxon signed-rank")]
    [InlineData(51, 0.002461418586992957, "Wilcoxon signed-rank")]
    [InlineData(109, 0.00010696643968585701, "Wilcoxon signed-rank")]
    public void The_test_depends_on_the_number_of_subjects(int n, double p, string method)
    {
        var test = PairedTest.Of(Differences(n));

        Assert.Equal(p, test.P, 1e-12);
        Assert.Equal(method, test.Method);
    }

    [Theory]
    [InlineData(14, 0.0347900390625, 0.5345399244968644)]
    [InlineData(19, 0.012636184692382812, 0.5709479440692146)]
    public void Sampled_flips_come_within_three_standard_errors_of_all_flips(int n, double exact, double effect)
    {
        var test = PairedTest.Of(Differences(n));

        Assert.Equal(exact, test.P, 3 * Math.Sqrt(exact * (1 - exact) / 10_000));
        Assert.Equal(effect, test.Effect.Value, 1e-9);
        Assert.Equal(test, PairedTest.Of(Differences(n)));
    }

    [Fact]
    public void Ties_and_zeros_count_as_such_despite_rounding() =>
        Assert.Equal(0.001137366729916326, PairedTest.Of(Differences(30).Select((d, i) => Math.Round(d, 2) + (0.03 * i) - (0.03 * i))).P, 1e-12);

    [Fact]
    public void Folds_get_the_corrected_t() => Assert.Equal(0.11009518041110813, PairedTest.OfFolds(Differences(10), 0.25).P, 1e-9);

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    [InlineData(40)]
    public void Identical_scores_give_p_of_one_and_no_effect(int n)
    {
        PairedTest[] tests = [PairedTest.Of(new double[n]), PairedTest.OfFolds(new double[n], 0.25)];

        Assert.All(tests, test => Assert.Equal((1, 0), (test.P, test.Effect)));
        Assert.Equal((1, 0), (ManyTests.Stouffer(tests), ManyTests.Effect(tests)));
    }

    [Fact]
    public void Data_sets_are_combined_by_Stouffers_method() =>
        Assert.Equal(0.3491468469814992, ManyTests.Stouffer([new(9, 0, 0, 0.01, ""), new(12, 0, 0, 0.2, ""), new(109, 0, 0, 0.7, "")]), 1e-12);

    [Fact]
    public void One_small_tied_data_set_does_not_overrule_a_large_clear_one() =>
        Assert.InRange(ManyTests.Stouffer([PairedTest.Of(new double[5]), PairedTest.Of(Differences(109))]), 1e-4, 1e-2);

    [Fact]
    public void One_narrow_loss_among_ties_weighs_as_one_subject()
    {
        var clearWin = PairedTest.Of(Enumerable.Range(1, 12).Select(subject => subject / 100.0));

        // z = (√12 Φ⁻¹(1/4096) + 0) / √13
        Assert.Equal(0.000404, ManyTests.Stouffer([clearWin, PairedTest.Of([-0.01, .. new double[11]])]), 1e-6);
    }

    [Fact]
    public void Few_differences_among_many_ties_get_the_exact_test() => Assert.Equal(1 / 16.0, PairedTest.Of([0.1, 0.1, 0.1, 0.1, .. new double[30]]).P);

    [Fact]
    public void Holm_steps_down_and_never_back() => Assert.Equal([0.09, 0.04, 0.09, 0.75], ManyTests.Holm([0.04, 0.01, 0.03, 0.75]), (a, b) => Math.Abs(a - b) < 1e-15);

    [Fact]
    public void Welchs_interval()
    {
        var interval = Interval.Welch(new(0.892, 0.005, 10), new(0.897, 0.0051, 7));

        Assert.Equal(-0.009417856188094062, interval.Low, 1e-10);
        Assert.Equal(-0.0005821438119059403, interval.High, 1e-10);
    }

    [Theory]
    [InlineData(2, 6.313751514800932)]
    [InlineData(31, 1.6972608943617378)]
    [InlineData(100_000, 1.6448688649373504)]
    public void Students_quantile(int n, double t) => Assert.Equal(t, Interval.OfMean(new(0, Math.Sqrt(n), n)).High, 1e-7);

    [Fact]
    public void The_two_directions_cover_every_outcome() => Assert.All(
        Gen.Int[-3, 3].Array[1, 60].Cases().Where(steps => steps.Length is < 14 or > 19),
        steps =>
        {
            var (up, down) = (PairedTest.Of(steps.Select(step => step / 30.0)), PairedTest.Of(steps.Select(step => step / -30.0)));
            Assert.InRange(up.P + down.P, 1 - 1e-12, 2);
            Assert.Equal(up.Effect, -down.Effect);
        });

    private static IEnumerable<double> Differences(int n) => Enumerable.Range(0, n).Select(i => (0.03 * Math.Sin((1.7 * i * i) + 0.3)) + 0.01);
}
