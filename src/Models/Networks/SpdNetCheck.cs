using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Autograd;

namespace SpdBench.Models.Networks;

/// <summary>The rules of <see cref="SpdNet"/> that span several parameters, or parameters and data.</summary>
internal static class SpdNetCheck
{
    public const int MaxSize = 2048;
    private const int MaxStages = 16;

    /// <summary>For a batch's XW summed over the stages, and for the affine map's weights.</summary>
    private const long MaxValues = 1 << 26;

    public static void Options(SpdNet net)
    {
        Require(net.Theta != 0, "spdnet.theta must not be 0. The limit as theta goes to 0 is the metric LEM.");
        if (net.Dims is not { } dims)
        {
            return;
        }

        Require(
            dims.Count is >= 2 and <= MaxStages + 1,
            $"spdnet.dims needs the data's size and then 1 to {MaxStages} more, such as [63, 33]; it has {dims.Count} in all.");
        Require(
            dims.Zip(dims.Skip(1)).All(pair => pair.First >= pair.Second),
            $"spdnet.dims must not grow, since a larger matrix would be singular: [{string.Join(", ", dims)}].");
    }

    public static void Data(SpdNet net, IReadOnlyList<int> dims, int n, SampleLabels labels)
    {
        Options(net);
        Require(labels is { Task: TaskKind.Classification, Count: > 0 }, "spdnet needs samples, each with a class.");
        Require(dims[0] == n, $"spdnet.dims starts with {dims[0]}, but the matrices are {n} × {n}. Start it with {n}.");
        Require(n <= MaxSize, $"spdnet takes matrices up to {MaxSize} × {MaxSize}, and these are {n} × {n}.");

        var metric = net.Alpha + (dims[1] * net.Beta);
        Require(
            net.Norm != NormKind.Lie || metric > 0,
            $"spdnet needs alpha + n·beta > 0 to have a metric, and with n = {dims[1]} it is {metric:g4}.");
        Require(
            net.Norm == NormKind.None || net.BatchSize > 1,
            "spdnet.batch_size must be at least 2 with a norm: centring one matrix on itself leaves nothing of it.");

        var batch = Math.Min(net.BatchSize, labels.Count) * dims.Zip(dims.Skip(1), (from, to) => (long)from * to).Sum();
        Require(
            batch <= MaxValues,
            $"A batch of spdnet would hold {batch:N0} values; the limit is {MaxValues:N0}. Lower batch_size or dims.");
        var weights = (long)labels.Classes.Count * dims[^1] * dims[^1];
        Require(
            weights <= MaxValues,
            $"The last layer of spdnet would have {weights:N0} weights; the limit is {MaxValues:N0}. End dims with a smaller size.");
    }

    /// <summary>The parameters that have no effect, given the others. The two paths differ only in rounding.</summary>
    public static IEnumerable<string> Unused(SpdNet net) =>
        net.Dims?.Count > 2 ? [.. net.NormLayer.Unused, "path"] : [.. net.NormLayer.Unused, "reeig", "path"];

    /// <summary>A warning about LieBN's parameters that were changed but have no effect, or null.</summary>
    public static string? Ignored(SpdNet net) => net.NormLayer.Ignored("norm") is { } ignored ? $"spdnet {ignored}" : null;

    /// <summary>A warning when the data are in extreme units and the result depends on them, or null.</summary>
    public static string? Units(SpdNet net, SampleSet train)
    {
        var size = InputScaler.TypicalSize(train);
        var remembered = Math.Pow(1 - net.Momentum, net.Epochs * Math.Ceiling((double)train.Count / net.BatchSize));
        var effect = net switch
        {
            { Norm: NormKind.None } => "without a norm, LogEig turns that into a large offset",
            { Norm: NormKind.Lie, Metric: LieMetric.Lcm } => "LCM weighs entries off the diagonal by their units",
            _ when remembered * Math.Abs(Math.Log(size)) > 1e-3 =>
                "training is too short for the running mean to get there from the identity",
            _ => null,
        };
        return effect is null || size is > 1e-8 and < 1e8
            ? null
            : $"spdnet was given matrices with eigenvalues around {size:0e0}, and {effect}. Rescale the data to be nearer 1.";
    }

    private static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new InputException(problem);
        }
    }
}
