using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Models.Signals;
using SpdBench.Models.Sources.Heads;
using SpdBench.Models.Transfer;

namespace SpdBench.Models.Sources;

[Step(
    "sources",
    "Source localisation by sLORETA: one signal for each region of a lead field, the mean amplitude of its sources.",
    DataKind.Signals)]
public sealed partial class RegionSources : Transformer
{
    private Sloreta? _inverse;
    private DataShape? _shape;

    /// <summary>The sources of each region.</summary>
    private Dictionary<string, int[]>? _members;

    [Parameter(
        "The .npz of 'spdbench leadfield', an export in that form, or MNE's -fwd.fif. "
        + "The default needs no file: a sphere, with electrodes placed by their 10–05 names.",
        HasDefault = true)]
    public required LeadField LeadField { get; init; } = LeadField.Standard;

    [Parameter("[from, to] in seconds from the event: the part of the training epochs whose covariance is the noise's. Without it, all before the event; if epochs start at the event, the noise is taken to be white.")]
    public IReadOnlyList<double>? NoiseWindow { get; init; }

    [Parameter("The assumed signal-to-noise ratio in amplitude; a lower one regularises more.", Min = 0.01, Max = 1000)]
    public double Snr { get; init; } = 3;

    [Parameter(
        "The variance of currents along the cortex, relative to those across it: 1 is free, and 0 is fixed.",
        Min = 0,
        Max = 1,
        AddedLater = true)]
    public double Loose { get; init; } = 1;

    [Parameter("Currents flow only across the cortex, and keep their sign. The same as loose: 0.", AddedLater = true)]
    public bool Fixed { get; init; }

    [Parameter(
        "The exponent of depth weighting, which favours deep sources. MNE's default is 0.8. Without it there is none.",
        Min = 0,
        Max = 10,
        AddedLater = true)]
    public double? Depth { get; init; }

    /// <summary>The fitted operator, which gives every source's signal.</summary>
    public Sloreta Inverse => this.Fitted(_inverse);

    private bool UsesNormals => Fixed || Loose < 1;

    public override DataShape OutputShape(DataShape input, SampleLabels labels)
    {
        Check(input);
        return input with { Dims = [LeadField.RegionNames.Count, input.Dims[1]], Channels = LeadField.RegionNames };
    }

    public override void Fit(SampleSet train, FitContext context)
    {
        _shape = this.Accept(train).Shape;
        Check(_shape);
        var channels = _shape.Dims[0];
        var times = NoiseTimes(_shape);
        var noise = times.Length == 0 ? DenseMatrix.Identity(channels) : Enumerable.Range(0, train.Count)
            .Select(train.MatrixAt)
            .Select(epoch => CovarianceEstimator.Cov.Estimate(
                DenseMatrix.Create(channels, times.Length, (channel, time) => epoch[channel, times[time]])))
            .Aggregate((sum, covariance) => sum + covariance) * (1.0 / train.Count);
        var leadField = LeadField.Load(_shape, context.StoredFiles);
        var gain = leadField.Gain.SelectRows(leadField.Outline!.RowsOf(_shape));
        _inverse = new(SourcePrior.Of(gain, leadField.Normals, Fixed ? 0 : Loose, Depth ?? 0), noise, Snr);
        var members = Enumerable.Range(0, leadField.Regions.Count).ToLookup(source => leadField.Regions[source]);
        _members = LeadField.RegionNames.ToDictionary(region => region, region => members[region].ToArray());
        Warn(leadField, _shape, context.Warn);
    }

    public override SampleSet Transform(SampleSet samples)
    {
        var inverse = Inverse;
        var times = samples.Shape.Dims[^1];
        var members = this.Fitted(_members);
        return this.Map(this.Accept(samples, _shape), OutputShape(samples.Shape, samples.Labels), (sample, output) =>
        {
            var sources = inverse.Apply(new(sample.Length / times, times, sample.ToArray()));
            foreach (var (index, region) in LeadField.RegionNames.Index())
            {
                var mean = output.Slice(index * times, times);
                foreach (var source in members[region])
                {
                    TensorPrimitives.MultiplyAdd(sources.Row(source), 1.0 / members[region].Length, mean, mean);
                }
            }
        });
    }

    /// <summary>Aligned signals keep their channels' names, so nothing in the data shows that they are mixed.</summary>
    internal static void WarnOfMixedChannels(IReadOnlyList<Step> steps, Action<string> warn)
    {
        if (steps.SkipWhile(step => step is not Recenter).Any(step => step is RegionSources))
        {
            warn("recenter mixes the channels, so the lead field of sources no longer fits them, and the regions are "
                + "not what their names say. Put recenter after sources.");
        }
    }

    /// <summary>The operator is all that it needs, so a stored lead field does not go with it.</summary>
    internal override void Keep(StepState state)
    {
        _shape = state.Keep("shape", _shape);
        _members = state.Keep("members", _members);
        _inverse = Sloreta.Keep(state, _inverse);
    }

    private void Check(DataShape input)
    {
        if (HeadFiles.NamesAnything || (HeadFiles.HasSphere && LeadField != LeadField.Standard))
        {
            throw new InputException(
                "sources names a head model's files, which a server never opens. Submit the sweep with the spdbench "
                + "command.");
        }

        var outline = LeadField.Outline;
        if (outline is null)
        {
            StandardHead.Electrodes(input.Channels);
        }

        outline?.RowsOf(input);
        CheckOrientations(outline?.Normals ?? NormalCoverage.All);
        NoiseTimes(input);
    }

    private void CheckOrientations(NormalCoverage normals)
    {
        if (Fixed && Loose is not (0 or 1))
        {
            throw new InputException($"sources has fixed: true and loose: {Loose}. Give only one of them.");
        }

        if (normals == NormalCoverage.None && UsesNormals)
        {
            throw new InputException(
                "'loose' and 'fixed' need the sources' normals to the cortex. This lead field is of a volume, or its "
                + $"file has no '{LeadField.NormalsVariable}'.");
        }

        if (normals == NormalCoverage.Some && (Fixed || Loose == 0))
        {
            throw new InputException(
                "some sources are in a volume, so their orientation cannot be fixed. Use 'loose' above 0, which leaves "
                + "those free.");
        }
    }

    private void Warn(LeadField loaded, DataShape input, Action<string> warn)
    {
        if (LeadField == LeadField.Standard)
        {
            warn(StandardHead.Caveat);
        }
        else if (loaded.Channels is null || input.Channels is null)
        {
            warn("The lead field or the data have no channel names, so sources takes them to be in the same order.");
        }

        // MNE gives all sources of a grid that was made without an MRI one normal, in a mixed source space too.
        const int MostByChance = 8;
        var normals = UsesNormals ? loaded.Normals!.Where(normal => normal != default).ToList() : [];
        var alike = normals.CountBy(normal => normal).Select(group => group.Value).DefaultIfEmpty().Max();
        if (alike > MostByChance || (alike > 1 && alike == normals.Count))
        {
            warn($"{alike:N0} sources have the same normal, as in a grid, so 'loose' and 'fixed' do not follow the "
                + "cortex there.");
        }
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
