using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.Configs;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Transfer;
using SpdBench.Models.Tuning;

namespace SpdBench.Planning.Expansion;

/// <summary>Refuses a transfer step where the folds do not give it the samples that it adapts with.</summary>
internal sealed class TransferCheck(SampleLabels labels, IReadOnlyList<Fold> folds)
{
    private readonly HashSet<(TransferDomain By, bool Tuned)> _calibrated = [];
    private readonly HashSet<TransferDomain> _measured = [];

    public void Run(ModelConfig model)
    {
        foreach (var pipeline in model.Tune?.Grid.EachValue().Select(model.Pipeline.With) ?? [model.Pipeline])
        {
            foreach (var step in pipeline.CalibratedSteps)
            {
                RequireLabels(step, model.Tune);
            }

            foreach (var step in pipeline.MeasuringSteps)
            {
                RequireSamples(step);
            }
        }
    }

    private void RequireLabels(Step step, TuneSpec? tune)
    {
        var by = ((ICalibrated)step).By;
        if (!_calibrated.Add((by, tune is not null)))
        {
            return;
        }

        foreach (var fold in folds)
        {
            var train = labels.Select(fold.Train);
            var tested = labels.Select(fold.Test);
            if (fold.HeldOut && step.Domains(by, tested).Count > 1)
            {
                throw new InputException(
                    $"{step.Name()} adapts to one {by.Word()}, and all those of 'held_out' are tested together. "
                    + $"Hold out one {by.Word()}, or none.");
            }

            var calibration = Calibration.Of(step, train, tested);
            if (tune is not null)
            {
                calibration.InnerFoldsOf(train, tune);
            }
        }
    }

    private void RequireSamples(Step step)
    {
        var by = ((IMeasuresDomains)step).By;
        if (!_measured.Add(by))
        {
            return;
        }

        foreach (var fold in folds)
        {
            DomainMaps.Check(
                step, by, labels.Select(fold.Train), labels.Select(fold.Validation), labels.Select(fold.Test));
        }
    }
}
