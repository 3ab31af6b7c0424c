using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Models.Configs;
using SpdBench.Models.Transfer;

namespace SpdBench.Planning.Expansion;

/// <summary>Refuses a step that needs labels of the test subject where the folds do not give them.</summary>
internal sealed class CalibrationCheck(SampleLabels labels, IReadOnlyList<Fold> folds)
{
    private readonly HashSet<(TransferDomain By, bool Tuned)> _passed = [];

    public void Run(ModelConfig model)
    {
        var pipelines = model.Tune?.Grid.EachValue().Select(model.Pipeline.With) ?? [model.Pipeline];
        var steps = pipelines.SelectMany(pipeline => pipeline.CalibratedSteps);
        foreach (var step in steps.Where(step => _passed.Add((((ICalibrated)step).By, model.Tune is not null))))
        {
            foreach (var fold in folds)
            {
                var train = labels.Select(fold.Train);
                var calibration = Calibration.Of(step, train, labels.Select(fold.Test));
                if (model.Tune is { } tune)
                {
                    calibration.InnerFoldsOf(train, tune);
                }
            }
        }
    }
}
