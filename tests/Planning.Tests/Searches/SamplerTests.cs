using SpdBench.Inputs.Documents;
using SpdBench.Planning.Searches;

namespace SpdBench.Planning.Tests.Searches;

public sealed class SamplerTests
{
    [Theory]
    [InlineData("{uniform: [-1, 3]}", -1, 1, 3)]
    [InlineData("{uniform: [0.99999, 0.999999]}", 0.99999, 0.9999945, 0.999999)]
    [InlineData("{log: [1e-6, 1]}", 1e-6, 1e-3, 1)]
    [InlineData("{int: [1, 4]}", 1, 2.5, 4)]
    [InlineData("{log_int: [1, 20000]}", 1, 100, 20000)]
    public void Half_of_the_draws_lie_below_the_middle_of_a_ranges_scale(string range, double low, double middle, double high)
    {
        var values = Search($"space: {{a.x: {range}, b.y: {{uniform: [0, 1]}}}}, sampler: random, trials: 1000", _ => 0).ConvertAll(point => point[0]);
        Assert.All(values, value => Assert.InRange(value, low, high));
        Assert.InRange(values.Count(value => value < middle), 450, 550);
        Assert.Equal(range.Contains("int"), values.TrueForAll(double.IsInteger));
    }

    [Theory]
    [InlineData("tpe", 59)]
    [InlineData("random", 59)]
    [InlineData("tpe", 1000)]
    public void No_candidate_is_tried_twice(string sampler, int trials)
    {
        var points = Search($"space: {{a.x: {{log_int: [1, 20]}}, b.y: [p, q, r]}}, sampler: {sampler}, trials: {trials}", point => point.Sum());
        Assert.Equal(Math.Min(trials, 60), points.DistinctBy(point => (point[0], point[1])).Count());
        Assert.Equal(Math.Min(trials, 60), points.Count);
    }

    [Fact]
    public void More_trials_begin_with_the_same_candidates_and_another_seed_does_not()
    {
        const string Space = "space: {a.x: {uniform: [0, 1]}}";
        var first = Search($"{Space}, trials: 20", point => point[0]);
        Assert.Equal(first, Search($"{Space}, trials: 30", point => point[0]).Take(20));
        Assert.NotEqual(first, Search($"{Space}, trials: 20, seed: 1", point => point[0]));
    }

    [Fact]
    public void Tpe_beats_random_draws_on_every_kind_of_range_and_avoids_failures()
    {
        const string Space = "space: {a.x: {log: [1e-6, 1]}, b.y: {int: [1, 30]}, c.z: [p, q, r, fails]}, trials: 60";
        static double Merit(double[] point) => point[2] == 3
            ? double.NegativeInfinity
            : -Math.Pow(Math.Log10(point[0]) + 4, 2) - Math.Pow((point[1] - 22) / 5, 2) - (point[2] == 1 ? 0 : 1);
        List<List<double[]>> Searches(string sampler) => [.. Enumerable.Range(0, 21).Select(seed => Search($"{Space}, sampler: {sampler}, seed: {seed}", Merit))];
        static double MedianRegret(List<List<double[]>> searches) => searches.Select(points => -points.Max(Merit)).Order().ElementAt(10);
        static int Failures(List<List<double[]>> searches) => searches.Sum(points => points.Count(point => point[2] == 3));

        var tpe = Searches("tpe");
        var random = Searches("random");
        Assert.InRange(MedianRegret(tpe), 0, MedianRegret(random) / 4);
        Assert.InRange(Failures(tpe), 0, Failures(random) * 2 / 3);
    }

    private static List<double[]> Search(string keys, Func<double[], double> merit)
    {
        var settings = SearchSettings.Parse(Yaml.Parse($"{{{keys}}}"));
        var sampler = new Sampler(settings);
        var points = new List<double[]>();
        while (points.Count < settings.TrialCount)
        {
            points.Add(sampler.Next(points, [.. points.Take(sampler.ScoresNeededFor(points.Count)).Select(merit)]));
        }

        return points;
    }
}
