using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Signals;

namespace SpdBench.Models.Sources;

[Step(
    "sources",
    "Source localisation by sLORETA: one signal for each region of a lead field, the mean amplitude of its sources.",
    DataKind.Signals)]
public sealed class RegionSources : Transformer
{
    private Sloreta? _inverse;
    private DataShape? _shape;

    [Parameter("An .npz or MAT file with lead_field (channels × 3 for each source), regions (one for each source) and, optionally, channels (their names).")]
    public required LeadField LeadField { get; init; }

    [Parameter("[from, to] in seconds from the event: the part of the training epochs whose covariance is the noise's. Without it, all before the event; if epochs start at the event, the noise is taken to be white.")]
    public IReadOnlyList<double>? NoiseWindow { get; init; }

    [Parameter("The assumed signal-to-noise ratio in amplitude; a lower one regularises more.", Min = 0.01, Max = 1000)]
    public double Snr { get; init; } = 3;

    /// <summary>The fitted operator, which gives every source's signal.</summary>
    public Sloreta Inverse => this.Fitted(_inverse);

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        LeadField.GainOf(input);
        NoiseTimes(input);
        return input with { Dims = [LeadField.RegionNames.Count, input.Dims[1]], Channels = LeadField.RegionNames };
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        _shape = this.Accept(train).Shape;
        var channels = _shape.Dims[0];
        var times = NoiseTimes(_shape);
        var noise = times.Length == 0 ? DenseMatrix.Identity(channels) : Enumerable.Range(0, train.Count)
            .Select(train.MatrixAt)
            .Select(epoch => CovarianceEstimator.Cov.Estimate(
                DenseMatrix.Create(channels, times.Length, (channel, time) => epoch[channel, times[time]])))
            .Aggregate((sum, covariance) => sum + covariance) * (1.0 / train.Count);
        _inverse = new(LeadField.GainOf(_shape), noise, Snr);
    }

    public override SampleSet Transform(SampleSet samples)
    {
        var inverse = Inverse;
        var times = samples.Shape.Dims[^1];
        var members = Enumerable.Range(0, LeadField.Regions.Count).ToLookup(source => LeadField.Regions[source]);
        return this.Map(this.Accept(samples, _shape), OutputShape(samples.Shape, samples.Labels), (sample, output) =>
        {
            var sources = inverse.Apply(new(sample.Length / times, times, sample.ToArray()));
            foreach (var (index, region) in LeadField.RegionNames.Index())
            {
                var mean = output.Slice(index * times, times);
                foreach (var source in members[region])
                {
                    TensorPrimitives.MultiplyAdd(sources.Row(source), 1.0 / members[region].Count(), mean, mean);
                }
            }
        });
    }

    /// <summary>The time samples of the noise window, both ends included; none for white noise.</summary>
    private int[] NoiseTimes(DataShape input)
    {
        var rate = input.SamplingRate ?? (NoiseWindow is null
            ? 0
            : throw new InputException("sources needs the sampling rate for noise_window. Give the data set a sampling_rate."));
        int Sample(double seconds) => (int)Math.Round((seconds - input.StartTime) * rate);
        if (NoiseWindow is null)
        {
            return Math.Min(Sample(0), input.Dims[1]) is > 1 and var before ? [.. Enumerable.Range(0, before)] : [];
        }

        return NoiseWindow is [var from, var to] && Sample(from) >= 0 && Sample(to) > Sample(from) && Sample(to) < input.Dims[1]
            ? [.. Enumerable.Range(Sample(from), Sample(to) - Sample(from) + 1)]
            : throw new InputException(
                $"sources.noise_window must be [from, to] inside the epochs, which run from {input.StartTime:G4} to {input.StartTime + ((input.Dims[1] - 1) / rate):G4} s. Change it, or widen the data set's window.");
    }
}
