using SpdBench.Datasets.Sleep;
using static SpdBench.Testing.SleepVectors;

namespace SpdBench.Datasets.Tests.Sleep;

public sealed class SleepVectorTests
{
    private const double Exact = 1e-10;

    [Theory]
    [InlineData("tokens_floor")]
    [InlineData("tokens_no_floor")]
    public void Tokens_match(string name)
    {
        var vector = Case(name);
        var (values, inputs, expected, epsilon) = (vector["params"], vector["inputs"], vector["expected"], Math.ScaleB(1, -52));
        var settings = new TokenSettings((double)values["alpha"], (double)values["beta"], (double?)values["floor"] ?? epsilon, epsilon);
        for (var band = 0; band < 2; band++)
        {
            var (reference, meanStatistic) = (Flat(inputs["reference_covariance"][band]), Flat(inputs["reference_statistic"][band]));
            var tokenizer = new Tokenizer(settings, reference, meanStatistic);
            var (augmentedReference, matrices, tokens) = (new double[25], new double[3 * 25], new double[3 * 15]);

            tokenizer.Augment(reference, meanStatistic, augmentedReference);
            AssertClose(expected["augmented_reference"][band], augmentedReference, Exact);
            tokenizer.Augment(Flat(inputs["covariances"][band]), Flat(inputs["statistics"][band]), matrices);
            AssertClose(expected["augmented"][band], matrices, Exact);
            tokenizer.Whiten(matrices);
            AssertClose(expected["whitened"][band], matrices, Exact);
            tokenizer.Tokenize(matrices, tokens);
            AssertClose(expected["tokens"][band], tokens, Exact);
        }
    }

    [Fact]
    public void Signal_features_match()
    {
        var vector = Case("signal_features");
        var expected = vector["expected"];
        var features = new EpochCovariances(new Night([.. Flat(vector["inputs"]["signals"]).Chunk(768)], 256, [new(0, "N2")]), new SleepOptions { EpochSeconds = 3 });

        var interleaved = new double[3 * 768];
        for (var second = 0; second < 3; second++)
        {
            features.Standardise(256 * second, interleaved.AsSpan(768 * second, 768));
        }

        AssertClose(expected["standardised"], [.. interleaved.Index().GroupBy(entry => entry.Index % 3, entry => entry.Item).SelectMany(signal => signal)], Exact);
        foreach (var (band, triangles) in features.Samples().Single().Chunk(3 * 6).Index())
        {
            // The authors filter with one polynomial, which rounds far more than biquads do.
            double Tolerance(string key) => band == 0 ? Exact : (band == 1 ? 1e-3 : 1e-6) * Flat(expected[key][band]).Max(Math.Abs);
            var (covariances, statistics) = (new double[3 * 9], new double[3 * 3]);
            Triangle.Unpack(triangles, 3, covariances);
            features.Layout.Statistics(covariances, statistics);
            AssertClose(expected["covariances"][band], covariances, Tolerance("covariances"));
            AssertClose(expected["statistics"][band], statistics, Tolerance("statistics"));
        }
    }
}
