using SpdBench.Geometry;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;
using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Layers;

/// <summary>
/// The forward pass of <see cref="DomainNorm"/>, short of its last exponential: s/√(v + ε) · log(R^-½ X R^-½), for the mean R
/// and the variance v of X's domain. In training, gradients flow through both, though not into earlier batches.
/// </summary>
internal sealed class DomainNormalization
{
    private const double Epsilon = 1e-5;

    /// <summary>With fewer, a domain's mean is too near to each of its samples to leave much of them.</summary>
    private const int FewestToMeasure = 8;

    private readonly DomainNorm _options;
    private readonly DomainKind _kind;
    private readonly int _seen;
    private readonly Declared _scale;
    private readonly RunningSpread _training;
    private readonly RunningSpread _evaluation;

    /// <param name="seen">How many domains the training set has.</param>
    public DomainNormalization(DomainNorm options, LayerContext context, DomainKind kind, int seen)
    {
        _options = options;
        _kind = kind;
        _seen = seen;
        _scale = context.Filled("scale", 1, 1);
        _training = new(context, "training", seen);
        _evaluation = new(context, "evaluation", seen);
    }

    private string Word => _kind.ToString().ToLowerInvariant();

    public Tensor Forward(Tensor x, Pass pass)
    {
        var matrices = x.flatten(0, -3);
        var present = new PresentDomains(pass.Domains, _kind, (int)(matrices.shape[0] / x.shape[0]));
        var (means, variances) = pass.Training ? Update(matrices, present, pass) : Recall(matrices, present, pass);
        var whitened = SpdOps.Congruence(matrices, present.ToEach(SpdOps.Power(means, -0.5, pass)));
        var factors = present.ToEach(_scale(pass) * (variances + Epsilon).rsqrt());
        return (SpdOps.Apply(EigenFunction.Log, whitened, pass) * factors).reshape(x.shape);
    }

    /// <summary>
    /// With G a domain's arithmetic mean and ℓ(X) = log(G^-½ X G^-½), its batch mean is M = G^½ exp(mean ℓ(X)) G^½. R moves along
    /// the geodesic to M, and then v towards mean ‖ℓ(X) − ℓ(R)‖².
    /// </summary>
    private Spread Update(Tensor x, PresentDomains present, Pass pass)
    {
        var arithmetic = new Spectrum(present.Means(x.detach()), pass, positive: true);
        var whitener = arithmetic.Apply(EigenFunction.Power(-0.5));
        var tangents = SpdOps.Apply(EigenFunction.Log, SpdOps.Congruence(x, present.ToEach(whitener)), pass);
        var step = SpdOps.Apply(EigenFunction.Exp, present.Means(tangents), pass);
        var batchMeans = SpdOps.Congruence(step, arithmetic.Apply(EigenFunction.Power(0.5)));

        Spread Move(RunningSpread running, double momentum)
        {
            var earlier = Spread.Stack(present.Numbers.Select(domain => running.Of(domain, pass)));
            var means = AffineMeans.Geodesic(earlier.Means, batchMeans, momentum, pass);
            var offsets = tangents - present.ToEach(SpdOps.Apply(EigenFunction.Log, SpdOps.Congruence(means, whitener), pass));
            var batchVariances = present.Means((offsets * offsets).sum(-2, -1, keepdim: true));
            var moved = new Spread(means, (earlier.Variances * (1 - momentum)) + (batchVariances * momentum));
            foreach (var (place, domain) in present.Numbers.Index())
            {
                running.Set(domain, new(moved.Means[place], moved.Variances[place]), pass);
            }

            return moved;
        }

        // The momenta are large, so a short last batch would otherwise leave its own few samples as the statistics.
        var share = pass.Moment.BatchShare;
        var momenta = _options.Momenta(pass.Moment.Epoch);
        using (no_grad())
        {
            Move(_evaluation, momenta.Evaluation * share);
        }

        return Move(_training, momenta.Training * share);
    }

    private Spread Recall(Tensor x, PresentDomains present, Pass pass)
    {
        var onHost = new Lazy<double[]>(() => ComputeDevice.Download(x));
        return Spread.Stack(present.Numbers.Select(domain =>
        {
            var isSeen = domain < _seen;
            if (isSeen && !(pass.Refits && _options.Refit))
            {
                return _evaluation.Of(domain, pass);
            }

            if (!_options.Refit)
            {
                pass.Warn($"some samples are of a {Word} that training has not seen, and are not normalised. Set refit: true.");
                return new(SpdOps.IdentityLike(x), ones([1, 1], x.dtype, x.device));
            }

            var measured = Measure(x, onHost.Value, present.RowsOf(domain), pass);
            if (isSeen)
            {
                _evaluation.Set(domain, measured, pass);
            }

            return measured;
        }));
    }

    /// <summary>The affine-invariant mean of some of the matrices, and their mean squared distance from it.</summary>
    private Spread Measure(Tensor x, double[] values, int[] rows, Pass pass)
    {
        if (rows.Length < FewestToMeasure)
        {
            pass.Warn($"a {Word} is normalised by fewer than {FewestToMeasure} of its own samples, which leaves little of them.");
        }

        // It raises a fault that names this layer, where the mean would not.
        SpdOps.Cholesky(x.index_select(0, tensor(rows, ScalarType.Int64, x.device)), pass);
        var n = (int)x.shape[^1];
        var matrices = new MatrixBatch(rows.Length, n, index => values.AsSpan(rows[index] * n * n, n * n));
        var mean = Metric.Riemann.Mean(matrices, warn: pass.Warn);
        var variance = Metric.Riemann.Distances(matrices, new(mean)).Values.Average(distance => distance * distance);
        return new(tensor(mean.Values, [n, n], device: x.device), tensor([variance], [1, 1], device: x.device));
    }

    /// <param name="Means">[…, n, n].</param>
    /// <param name="Variances">[…, 1, 1].</param>
    private sealed record Spread(Tensor Means, Tensor Variances)
    {
        public static Spread Stack(IEnumerable<Spread> spreads)
        {
            var all = spreads.ToList();
            return new(stack(all.ConvertAll(spread => spread.Means)), stack(all.ConvertAll(spread => spread.Variances)));
        }
    }

    /// <summary>A mean and a variance for each domain of the training set, at first I and 1.</summary>
    private sealed class RunningSpread(LayerContext context, string use, int domains)
    {
        private readonly Declared _means = context.Statistic(
            $"{use}_mean",
            [domains, context.Input.Last, context.Input.Last],
            _ => [.. Enumerable.Repeat(Matrix.Identity(context.Input.Last), domains).SelectMany(values => values)]);

        private readonly Declared _variances = context.Statistic($"{use}_variance", 1, domains, 1, 1);

        public Spread Of(int domain, Pass pass) => new(_means(pass)[domain], _variances(pass)[domain]);

        public void Set(int domain, Spread spread, Pass pass)
        {
            _means(pass)[domain].copy_(spread.Means.detach());
            _variances(pass)[domain].copy_(spread.Variances.detach());
        }
    }
}
