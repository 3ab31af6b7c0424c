using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>What a network needs to know of its training set, in order to take other samples like it.</summary>
internal sealed record SampleEncoding(DataShape Shape, SampleLabels Labels, InputScaler Scaler)
{
    public DomainIndex Domains { get; } = new(Labels);

    /// <summary>Null for classification.</summary>
    public TargetScale? Targets { get; private init; } = Labels.Task == TaskKind.Regression ? TargetScale.Of(Labels.Targets!) : null;

    public int Outputs => Math.Max(1, Labels.Classes.Count);

    /// <summary>Of the training samples it keeps only the names of their subjects and sessions.</summary>
    public static SampleEncoding Keep(StepState state, SampleEncoding? fitted)
    {
        var shape = state.Keep("shape", fitted?.Shape);
        var classes = state.Keep("classes", fitted?.Labels.Classes);
        var domains = state.Keep("domains", fitted is null ? null : DomainMatch.DomainsOf(fitted.Labels));
        var scaler = state.Keep("scaler", fitted?.Scaler);
        var targets = state.KeepOrNull("targets", fitted?.Targets);
        var labels = new SampleLabels(domains.Count)
        {
            Classes = classes,
            Labels = targets is null ? new int[domains.Count] : null,
            Targets = targets is null ? null : new double[domains.Count],
            Subjects = domains[0].Subject is null ? null : [.. domains.Select(domain => domain.Subject!)],
            Sessions = domains[0].Session is null ? null : [.. domains.Select(domain => domain.Session!)],
        };
        return fitted ?? new(shape, labels, scaler) { Targets = targets };
    }
}
