using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Layers;

/// <summary>The domain-specific momentum batch normalisation of Kobler et al. (2022).</summary>
[Layer(
    "domain_norm",
    "TSMNet's normalisation: each session or subject gets the mean I and a learned spread. "
    + "One that training has not seen is normalised by its own test samples, without their labels.",
    LayerKind.Matrices)]
internal sealed class DomainNorm : Layer
{
    private const double EvaluationBase = 0.85;

    /// <summary>With fewer of a domain in a batch, its mean is mostly the sample itself.</summary>
    private const int FewestInBatch = 4;

    [Parameter("What is normalised alone. Unless given: each session of each subject, or each subject if the data name no sessions.")]
    public DomainKind? By { get; init; }

    [Parameter("How far a domain's training statistics move towards each batch's, in the end. At first it is 1.", Positive = true, Max = 1)]
    public double Momentum { get; init; } = 0.2;

    [Parameter("The epoch in which the momentum reaches its last value.", Min = 2, Max = 100_000)]
    public int SettleEpochs { get; init; } = 40;

    [Parameter("Whether each domain is measured anew on all its samples after training. If not, an unseen one is not normalised.")]
    public bool Refit { get; init; } = true;

    public TestSampleUse UsesTestSamples => this switch
    {
        { Refit: false } => TestSampleUse.Never,
        { By: DomainKind.Subject } => TestSampleUse.OfNewSubjects,
        _ => TestSampleUse.OfNewSubjects | TestSampleUse.OfNewSessions,
    };

    /// <summary>The momenta of the statistics for training and of those for evaluation, in an epoch counted from 0.</summary>
    public (double Training, double Evaluation) Momenta(int epoch)
    {
        var left = Math.Max(SettleEpochs - 1 - epoch, 0) / (SettleEpochs - 1.0);
        var training = 1 + Momentum - Math.Pow(Momentum, left);
        return (training, Math.Pow(EvaluationBase, Momentum + ((1 - Momentum) * left)));
    }

    /// <summary>What in the training set would make its score mislead.</summary>
    public IEnumerable<string> Doubts(SampleLabels train, LayeredNetwork network)
    {
        var kind = By ?? DomainIndex.Finest(train);
        var word = kind.ToString().ToLowerInvariant();
        var domains = DomainIndex.Rows(train, kind);
        if (DomainIndex.Names(train, kind) is null)
        {
            yield return "the data name no subjects or sessions, so domain_norm takes all samples for one domain. "
                + "Put {subject} in the data set's files, or give its labels.";
        }

        bool HasOneAnswer(int[] rows) => !rows.DistinctBy(row => train.Labels?[row] ?? train.Targets![row]).Skip(1).Any();
        if (domains.Length > 1 && domains.Count(HasOneAnswer) > domains.Length / 2)
        {
            yield return $"most {word}s have one label throughout, so domain_norm removes the very differences that are to be learned.";
        }

        var inBatch = Math.Min(network.DomainsPerBatch ?? domains.Length, domains.Length);
        if (Math.Min(network.BatchSize, train.Count) < FewestInBatch * inBatch)
        {
            yield return $"a batch holds too few samples of each {word} for domain_norm. Give it ten of each, "
                + "as batch_size: 50 and domains_per_batch: 5 do.";
        }
    }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var kind = By ?? context.FinestDomain;
        var domains = By is null ? context.DomainsOrOne(kind) : context.Domains(kind);
        context.RequireFullRank();
        context.UsesBatchStatistics(input.Groups);
        if (Refit)
        {
            context.TakesWholeSet();
        }

        return new(input, new DomainNormalization(this, context, kind, domains).Forward)
        {
            Then = EigenFunction.Exp,
            Work = 3 * Workload.Decomposition * input.Size * input.Last,
            Kept = 4 * input.Size,
        };
    }
}
