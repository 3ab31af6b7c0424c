using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Transfer;

/// <summary>Finds the orthogonal Q with the least Σ δ²(Tᵢ, QSᵢQᵀ), for sources S and targets T.</summary>
internal sealed class Procrustes(
    IReadOnlyList<DenseMatrix> sources, IReadOnlyList<DenseMatrix> targets, RotationMetric metric)
{
    private const int MaxAlignedStarts = 8;
    private const int TrialSteps = 40;
    private const int MaxSteps = 5000;

    /// <summary>Losses this close are a tie, which the earlier start wins whatever the rounding.</summary>
    private const double Tie = 1e-9;

    private readonly int _size = sources[0].Rows;
    private readonly DenseMatrix[] _whiteners = [.. targets.Select(target => target.Whitener())];

    /// <summary>
    /// The loss has many local minima, so several starts are each followed a little way, and the best to its end.
    /// </summary>
    public (DenseMatrix Rotation, bool Converged) Solve(CancellationToken cancellation)
    {
        var best = new OrthogonalDescent(Evaluate, DenseMatrix.Identity(_size));
        best.Run(TrialSteps, cancellation);
        foreach (var start in Enumerable.Range(0, Math.Min(sources.Count, MaxAlignedStarts)).Select(Aligning))
        {
            var trial = new OrthogonalDescent(Evaluate, start);
            trial.Run(TrialSteps, cancellation);
            if (trial.Loss < (1 - Tie) * best.Loss)
            {
                best = trial;
            }
        }

        var converged = best.Run(MaxSteps, cancellation);
        return (best.Point, converged);
    }

    /// <summary>
    /// Takes the eigenvectors of one source to those of its target. That leaves their signs s free, and the other pairs
    /// agree best where sᵀGs is largest, for G = Σ (source ∘ target) in those two bases. G's leading eigenvector gives
    /// s.
    /// </summary>
    private DenseMatrix Aligning(int pair)
    {
        var from = sources[pair].Eigen().Vectors;
        var to = targets[pair].Eigen().Vectors;
        var agreement = new DenseMatrix(_size, _size);
        foreach (var (source, target) in sources.Zip(targets))
        {
            var ours = source.Congruence(from.Transposed());
            var theirs = target.Congruence(to.Transposed());
            agreement += DenseMatrix.Create(_size, _size, (i, j) => i == j ? 0 : ours[i, j] * theirs[i, j]);
        }

        double[] signs =
            [.. agreement.Eigen().Vectors.Row(_size - 1).ToArray().Select(value => value < 0 ? -1.0 : 1.0)];
        return to.TransposedTimes(from.ScaleRows(signs));
    }

    /// <summary>With R = QSQᵀ and E the loss's derivative by R, the gradient along Q ↦ exp(Ω)Q is ER − RE.</summary>
    private (double Loss, DenseMatrix Gradient) Evaluate(DenseMatrix rotation)
    {
        var inverse = rotation.Transposed();
        var loss = 0.0;
        var half = new DenseMatrix(_size, _size);
        for (var pair = 0; pair < sources.Count; pair++)
        {
            var rotated = sources[pair].Congruence(inverse);
            var (squared, derivative) =
                metric == RotationMetric.Euclid ? Euclidean(rotated, pair) : Riemannian(rotated, pair);
            loss += squared;
            half += derivative * rotated;
        }

        return (loss, half - half.Transposed());
    }

    /// <summary>‖R − T‖², and 2(R − T).</summary>
    private (double Squared, DenseMatrix Derivative) Euclidean(DenseMatrix rotated, int pair)
    {
        var difference = rotated - targets[pair];
        return (Math.Pow(difference.Norm(), 2), difference * 2);
    }

    /// <summary>With WᵀTW = I and M = WᵀRW: ‖log M‖², and 2W log(M) M⁻¹Wᵀ.</summary>
    private (double Squared, DenseMatrix Derivative) Riemannian(DenseMatrix rotated, int pair)
    {
        var system = rotated.Congruence(_whiteners[pair]).PositiveEigen();
        var inner = system.Compose(value => 2 * Math.Log(value) / value);
        var squared = system.Values.Sum(value => Math.Pow(Math.Log(value), 2));
        return (squared, inner.Congruence(_whiteners[pair].Transposed()));
    }
}
