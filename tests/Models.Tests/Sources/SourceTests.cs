using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sources;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.Sources;

/// <summary>A unit sphere with 32 electrodes over its upper half, and 90 dipoles on two shells inside it, in four quadrants.</summary>
public sealed class SourceTests : IDisposable
{
    private static readonly double[][] Electrodes = Spiral(32, 1);
    private static readonly double[][] Dipoles = [.. Spiral(60, 0.75), .. Spiral(30, 0.45)];
    private static readonly string[] Names = [.. Enumerable.Range(1, 32).Select(channel => $"E{channel}")];
    private static readonly string[] Regions = Array.ConvertAll(Dipoles, at => $"{(at[1] > 0 ? "front" : "back")}-{(at[0] > 0 ? "rh" : "lh")}");

    // In a uniform conductor, a dipole q at distance r gives the potential q·r/|r|³.
    private static readonly DenseMatrix Gain = DenseMatrix.Create(32, 3 * Dipoles.Length, (channel, column) =>
    {
        var offset = Electrodes[channel].Zip(Dipoles[column / 3], (a, b) => a - b).ToArray();
        return offset[column % 3] / Math.Pow(offset.Sum(x => x * x), 1.5);
    });

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_noisy_dipole_is_located_at_its_source_or_one_of_the_six_around_it()
    {
        var ranks = Enumerable.Range(0, Dipoles.Length).Select(source =>
        {
            var epochs = Simulate([source, source, source, source]);
            var amplitudes = new RegionSources { LeadField = new(Gain, Regions), NoiseWindow = [-0.5, -0.01] }.Trained(epochs).Inverse.Apply(epochs.MatrixAt(0));
            var found = Enumerable.Range(0, Dipoles.Length).MaxBy(candidate => amplitudes.Row(candidate)[50..].ToArray().Sum());
            double Away(double[] dipole) => TensorPrimitives.Distance<double>(dipole, Dipoles[source]);
            return Dipoles.Count(dipole => Away(dipole) < Away(Dipoles[found]));
        }).ToList();

        // Each source is standardised by a trace, as in MNE, so an orientation that the electrodes see poorly can lose to a neighbour.
        Assert.InRange(ranks.Count(rank => rank == 0), Dipoles.Length / 2, Dipoles.Length);
        Assert.InRange(ranks.Max(), 0, 6);
    }

    [Fact]
    public void Each_region_is_the_mean_of_its_sources_and_the_dipoles_region_is_the_strongest()
    {
        var source = Enumerable.Range(0, 60).MaxBy(candidate => Math.Min(-Dipoles[candidate][0], Dipoles[candidate][1]));
        var (epochs, step) = (Simulate([source]), new RegionSources { LeadField = new(Gain, Regions) });

        var regions = step.FitTransform(epochs, new());

        Assert.Equal(["back-lh", "back-rh", "front-lh", "front-rh"], regions.Shape.Channels);
        Assert.Equal(2, Enumerable.Range(0, 4).MaxBy(region => regions.MatrixAt(0).Row(region)[50..].ToArray().Sum()));
        Close(step.Inverse.Apply(epochs.MatrixAt(0)).ColumnMeans([.. Regions.Select(region => region == "back-rh" ? 1.0 : 0)]), regions.MatrixAt(0).Row(1).ToArray(), 1e-12);
    }

    [Fact]
    public void A_lead_field_file_travels_inside_the_sweep_and_its_rows_are_matched_by_name()
    {
        int[] reversed = [.. Enumerable.Range(0, 32).Reverse()];
        WriteLeadField(Gain.SelectRows(reversed), Regions, [.. reversed.Select(row => $"EEG e{row + 1}")]);
        var epochs = Simulate([.. Enumerable.Range(0, 12).Select(row => row % 2 == 0 ? 20 : 21)]).WithClasses([.. Enumerable.Range(0, 12).Select(row => row % 2)]);

        var sent = PipelineSpec.Parse(Resolve(epochs).Pipeline.ToJson().ToJsonString()).Build().Fit(epochs);

        var direct = new RegionSources { LeadField = new(Gain, Regions) }.FitTransform(epochs, new());
        Close(direct.ToArray(), ((Transformer)sent.Steps[0]).Transform(epochs).ToArray(), 1e-6 * direct.ToArray().Max());
        Assert.Equal(1, sent.Score(epochs));
    }

    [Fact]
    public void A_lead_field_that_does_not_suit_says_why()
    {
        var epochs = Simulate([0, 1]).WithClasses([0, 1]);
        string With(DenseMatrix gain, string[] regions, string[] channels, string more = "")
        {
            WriteLeadField(gain, regions, channels);
            return Refusal(() => Resolve(epochs, more));
        }

        Assert.Contains("head.npz: the lead field has 270 columns for 89 sources", With(Gain, Regions[1..], Names));
        Assert.Contains("no row for channel 'E1'", With(Gain, Regions, ["Cz", .. Names[1..]]));
        Assert.Contains("holds NaN", With(Gain * double.NaN, Regions, Names));
        Assert.Contains("the limit is 600,000", With(new(32, 3 * 7000), [.. Enumerable.Repeat("all", 7000)], Names));
        Assert.Contains("epochs, which run from -0.5 to 0.49 s", With(Gain, Regions, Names, ", noise_window: [-1, 0]"));
        Assert.Contains("a server never opens", Refusal(() => Build("sources: {lead_field: head.npz}")));
        Assert.Contains("base64", Refusal(() => Build("sources: {lead_field: {gain: AAAA, regions: [a]}}")));
    }

    private static double[][] Spiral(int count, double radius) => [.. Enumerable.Range(0, count).Select(index =>
    {
        var (height, angle) = ((index + 0.5) / count, index * Math.PI * (3 - Math.Sqrt(5)));
        var ring = radius * Math.Sqrt(1 - (height * height));
        return new[] { ring * Math.Cos(angle), ring * Math.Sin(angle), radius * height };
    })];

    /// <summary>For each source, half a second of noise and then half a second of a 10 Hz dipole in it, at 100 Hz.</summary>
    private static SampleSet Simulate(int[] sources)
    {
        var epochs = SampleSets.OfSignals([.. sources.Select((source, row) =>
        {
            var moment = Normal((uint)source, 1, 3);
            var currents = DenseMatrix.Create(Gain.Columns, 100, (column, time) => column / 3 == source && time >= 50 ? moment[0, column % 3] / moment.Norm() * double.SinPi(time / 5.0) : 0);
            return (Gain * currents) + (Normal((uint)(1000 + row), 32, 100) * 0.05);
        })]);
        return epochs.WithValues(epochs.Shape with { SamplingRate = 100, StartTime = -0.5, Channels = Names }, epochs.ToArray());
    }

    private ModelConfig Resolve(SampleSet epochs, string more = "")
    {
        var sweep = Yaml.Parse($"configs: [{{preset: applepy/MDM, prepend: [sources: {{lead_field: head.npz{more}}}]}}]").AsMap("a sweep");
        var model = ModelConfig.Resolve(SweepInliner.Inline(sweep, _folder.Path)["configs"].AsList()[0].AsMap("a config"), MapNode.Empty, epochs.Shape, epochs.Labels).Single();
        model.Check(epochs.Shape, epochs.Labels);
        return model;
    }

    private void WriteLeadField(DenseMatrix gain, string[] regions, string[] channels)
    {
        File.Delete(_folder.File("head.npz"));
        using var file = new NumpyWriter(_folder.File("head.npz"));
        file.Add("lead_field", [gain.Rows, gain.Columns], row => gain.Row(row));
        file.Add("regions", regions);
        file.Add("channels", channels);
    }
}
