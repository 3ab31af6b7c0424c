using SpdBench.Geometry;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Algebra;

/// <summary>A batch of the plain path: a tensor of [count, rows, columns].</summary>
internal sealed class TorchBatch : Batch
{
    private readonly TorchBackend _backend;
    private readonly Tensor _tensor;

    public TorchBatch(TorchBackend backend, Tensor tensor)
    {
        var shape = tensor.shape;
        (_backend, _tensor, Count, Rows, Columns) = (backend, tensor, (int)shape[0], (int)shape[1], (int)shape[2]);
    }

    public override Batch Mix(double own, Batch other, double theirs) => Wrap(_tensor.mul(own).add(Of(other), alpha: theirs));

    public override Batch Entrywise(Batch other) => Wrap(_tensor * Of(other));

    public override Batch Times(Batch other) => Wrap(_tensor.matmul(Of(other)));

    public override Batch TransposeTimes(Batch other) => Wrap(_tensor.mT.matmul(Of(other)));

    public override Batch SymmetricProduct(Batch other) => Mirrored(_tensor.mT.matmul(Of(other)));

    public override Batch SumOfProducts(Batch other, double scale) => Times(other).Sum(scale);

    public override Batch Congruence(Batch w) => w.SymmetricProduct(Times(w));

    public override Batch Transpose() => Wrap(_tensor.mT);

    public override Batch Sum(double scale = 1) => Wrap(_tensor.sum(0, keepdim: true).mul_(scale));

    public override double Dot(Batch other) => (_tensor * Of(other)).sum().item<double>();

    public override Batch Solve(Batch other)
    {
        var (solution, failure) = linalg.solve_ex(_tensor, Of(other));
        return Wrap(Any(failure) ? solution.fill_(double.NaN) : solution);
    }

    public override (Batch Lower, Batch? Inverse)? Factor(bool invert)
    {
        var (lower, failure) = linalg.cholesky_ex(_tensor);
        return Any(failure) || !IsFinite(lower)
            ? null
            : (Wrap(lower), invert ? Wrap(linalg.solve_triangular(lower, eye(Rows, dtype: float64, device: _backend.Device), upper: false)) : null);
    }

    public override Batch Decompose(Span<double> values)
    {
        // libtorch would throw, with a message about convergence.
        if (!IsFinite(_tensor))
        {
            values.Fill(double.NaN);
            return Wrap(full_like(_tensor, double.NaN));
        }

        var (lambda, columns) = linalg.eigh(_tensor, 'L');
        TorchBackend.Values(lambda).CopyTo(values);
        return Wrap(columns.mT);
    }

    public override Batch Compose(ReadOnlySpan<double> values) => SymmetricProduct(Wrap(_tensor * AsColumns(values)));

    public override void WeighByDividedDifferences(SpectralFunction function, ReadOnlySpan<double> values)
    {
        var lambdas = values.ToArray();
        var mapped = Array.ConvertAll(lambdas, function.Value);
        Tensor lambda = AsColumns(lambdas), f = AsColumns(mapped), gap = lambda - lambda.mT;
        Tensor slope = AsColumns([.. lambdas.Zip(mapped, function.Slope)]).mul_(0.5), resolution = AsColumns(Array.ConvertAll(lambdas, function.Resolution)).mul_(0.5);
        _tensor.mul_(where(gap.abs() > resolution + resolution.mT, (f - f.mT) / gap, slope + slope.mT));
    }

    public override void ReadDiagonals(Span<double> diagonals) => TorchBackend.Values(_tensor.diagonal(0, 1, 2)).CopyTo(diagonals);

    public override Batch WithDiagonals(ReadOnlySpan<double> diagonals)
    {
        var result = _tensor.clone();
        result.diagonal(0, 1, 2).copy_(_backend.ToTensor(diagonals, Count, Rows));
        return Wrap(result);
    }

    public override Batch Pack() => Wrap(_tensor.reshape(1, Count, Size).index_select(2, LowerTriangle(Rows)));

    public override Batch Unpack(int n) => Mirrored(zeros([1, Rows, n * n], float64, _backend.Device).index_copy_(2, LowerTriangle(n), _tensor).reshape(Rows, n, n));

    public override void Descend(Batch gradient, Batch first, Batch second, Batch greatest, AmsGradStep step)
    {
        Of(first).mul_(AmsGradStep.Beta1).add_(Of(gradient), alpha: 1 - AmsGradStep.Beta1);
        Of(second).mul_(AmsGradStep.Beta2).addcmul_(Of(gradient), Of(gradient), 1 - AmsGradStep.Beta2);
        Of(greatest).copy_(maximum(Of(greatest), Of(second)));
        _tensor.addcdiv_(Of(first), Of(greatest).sqrt().mul_(step.Correction).add_(AmsGradStep.Epsilon), step.Rate);
    }

    public override void Read(Span<double> values) => TorchBackend.Values(_tensor).CopyTo(values);

    public override void Assign(Batch source) => _tensor.copy_(Of(source));

    public override void Dispose() => _tensor.Dispose();

    private static Tensor Of(Batch batch) => ((TorchBatch)batch)._tensor;

    private static bool Any(Tensor flags) => flags.any().item<bool>();

    private static bool IsFinite(Tensor tensor) => double.IsFinite(tensor.sum().item<double>());

    private TorchBatch Wrap(Tensor tensor) => new(_backend, tensor);

    private TorchBatch Mirrored(Tensor lower) => Wrap(where(ones([lower.shape[1], lower.shape[1]], @bool, _backend.Device).tril(), lower, lower.mT));

    private Tensor AsColumns(ReadOnlySpan<double> values) => _backend.ToTensor(values, Count, Rows, 1);

    /// <summary>Where the lower triangle's entries lie in a flattened matrix.</summary>
    private Tensor LowerTriangle(int n) => ones([n, n], @bool, _backend.Device).tril().flatten().nonzero().flatten();
}
