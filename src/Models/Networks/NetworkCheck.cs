using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Layers;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep;

namespace SpdBench.Models.Networks;

/// <summary>The rules of <see cref="LayeredNetwork"/> that span several parameters, or parameters and data.</summary>
internal static class NetworkCheck
{
    public static void Options(LayeredNetwork net)
    {
        Require(net.Patience is null || net.BestBy is not null, "network.patience needs best_by, such as best_by: loss.");
        Require(!net.Standardize || net.InputScale == 1, "network.standardize undoes input_scale. Give only one of them.");
        Require(
            net.BatchSize >= 2L * (net.DomainsPerBatch ?? 0),
            $"network.batch_size must be at least twice domains_per_batch, which is {net.DomainsPerBatch}.");
    }

    public static void Task(LayeredNetwork net, SampleLabels labels)
    {
        Options(net);
        if (labels.Task == TaskKind.Regression)
        {
            Require(
                net.BestBy is null or ValidationMetric.Loss,
                $"network.best_by must be loss for regression, not {net.BestBy?.Word()}.");
            Require(
                net is { LabelSmoothing: 0, BalanceClasses: false },
                "label_smoothing and balance_classes are not for regression.");
        }
    }

    public static void Labels(LayeredNetwork net, SampleSet train)
    {
        if (train.Labels.Task == TaskKind.Regression)
        {
            net.Targets(train);
        }
        else
        {
            net.WithContrast(train);
        }
    }

    /// <summary>The parameters that have no effect, given the others. A micro-batch changes only rounding.</summary>
    public static IEnumerable<string> Unused(LayeredNetwork net) =>
        Uses(net).Where(parameter => !parameter.Used).Select(parameter => parameter.Name).Append("micro_batch");

    /// <summary>The validation set, if there is one, checked against what <c>best_by</c> needs of it.</summary>
    public static SampleSet? ValidationSet(LayeredNetwork net, SampleSet train, FitContext context)
    {
        var validation = context.Validation is { Count: > 0 } given ? net.Accept(given, train.Shape) : null;
        if (net.BestBy is not { } metric || validation?.Labels is not { } truth)
        {
            return validation;
        }

        Require(
            truth.Labels is not null || truth.Targets is not null,
            "network.best_by needs validation samples with labels or targets.");
        Require(
            truth.Labels?.Distinct().Skip(1).Any() != false,
            $"the validation samples are all of one class, so {metric.Word()} cannot choose an epoch. "
            + "Give the protocol a validation set with more classes, or none.");
        return validation;
    }

    public static IEnumerable<string> Warnings(LayeredNetwork net, NetworkPlan plan, SampleSet train, double inputScale)
    {
        var ignored = string.Join(
            ", ",
            Uses(net).Where(parameter => parameter.Changed && !parameter.Used).Select(parameter => parameter.Name));
        string?[] own =
        [
            ignored.Length > 0 ? $"network ignores {ignored} with its other settings." : null,
            net.Precision == Precision.Single && !plan.Input.Single
                ? "network ignores precision, since matrices are always double."
                : null,
            net.RescaleUnits && plan.Input.Kind != LayerKind.Signals ? "network ignores rescale_units, which is for signals." : null,
            Units(net, plan, train, inputScale),
            .. net.Layers.Including<DomainNorm>().SelectMany(layer => layer.Doubts(train.Labels, net)),
        ];
        return plan.Warnings.Concat(own.OfType<string>());
    }

    /// <summary>Initial weights, biases, floors and the ε of a normalisation all assume values that are not far from 1.</summary>
    private static string? Units(LayeredNetwork net, NetworkPlan plan, SampleSet train, double inputScale)
    {
        var matrices = plan.Input.Kind == LayerKind.Matrices;
        var size = net.Standardize ? 1 : InputScaler.TypicalSize(train) * inputScale;
        var usual = matrices ? size is > 1e-8 and < 1e8 : size is > 1e-3 and < 1e4;
        return usual
            ? null
            : $"network was given {(matrices ? "eigenvalues" : "values")} around {size:0e0}, and its layers assume values nearer 1. "
                + "Set standardize: true, or input_scale.";
    }

    private static (string Name, bool Used, bool Changed)[] Uses(LayeredNetwork net) =>
    [
        ("amsgrad", net.IsAdam, !net.Amsgrad),
        ("momentum", !net.IsAdam, net.Momentum != 0),
        ("lr_decay", net.LrDecayEvery < net.Epochs, net.LrDecay != 1),
        ("lr_decay_every", net.LrDecay != 1, net.LrDecayEvery != 1),
        ("validation_groups", net.BestBy is not null, net.ValidationGroups != default),
        ("rescale_units", !net.Standardize && net.InputScale == 1, false),
    ];

    private static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new InputException(problem);
        }
    }
}
