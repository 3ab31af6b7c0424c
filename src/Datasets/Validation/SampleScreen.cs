using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Sleep;
using SpdBench.Geometry;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Validation;

/// <summary>What to do with a sample that is not finite, or a matrix that is not symmetric positive definite.</summary>
public enum OnInvalid
{
    Error,
    Drop,
    Regularize,
}

/// <summary>Lets sound samples into a buffer, and treats the others as <c>on_invalid</c> says.</summary>
internal sealed class SampleScreen(DataShape shape, OnInvalid policy, WarningList warnings)
{
    /// <summary>
    /// Sleep staging is made to fit in little memory. Other data are stored faster when they need no temporary file.
    /// </summary>
    private readonly SampleBuffer _buffer = shape.Kind == DataKind.SleepEpochs
        ? new()
        : new(Math.Min(512 << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16));

    private readonly List<double> _scales = [];
    private readonly List<int> _scaleless = [];

    /// <param name="name">What messages call the sample, such as "matrix 3".</param>
    /// <param name="knownSound">Whether its reader has checked it already.</param>
    /// <returns>False if it was dropped.</returns>
    public bool Admit(double[] sample, string file, string name, bool knownSound)
    {
        var square = shape.Kind == DataKind.Matrices;
        var problem = knownSound ? null
            : square ? MatrixCheck.Problem(sample, shape.Dims[0], shape.Channels)
            : shape.Kind == DataKind.SleepEpochs ? EpochCheck.Problem(sample, shape)
            : NotFinite(sample);
        if (problem is not null)
        {
            if (!Keep(sample, problem, file, name))
            {
                return false;
            }

            if (shape.Kind == DataKind.SleepEpochs)
            {
                EpochCheck.Regularize(sample, shape);
            }
            else if (!MatrixCheck.TryRegularize(sample, shape.Dims[0]))
            {
                _scaleless.Add(_buffer.Count);
            }
        }

        if (square)
        {
            Matrix.Symmetrize(sample, shape.Dims[0]);
            _scales.Add(Matrix.Trace(sample, shape.Dims[0]) / shape.Dims[0]);
        }

        _buffer.Add(sample);
        return true;
    }

    /// <summary>
    /// A matrix with no positive eigenvalue has no scale of its own to be regularised by, so it takes the data set's.
    /// </summary>
    public ISampleStore Finish()
    {
        if (_scaleless.Count > 0)
        {
            var scales = _scales.Where(scale => scale > 0).Order().DefaultIfEmpty(1).ToArray();
            var standIn = new double[shape.Size];
            Matrix.AddToDiagonal(standIn, shape.Dims[0], MatrixCheck.RegularFloor * scales[scales.Length / 2]);
            _scaleless.ForEach(row => _buffer.Set(row, standIn));
        }

        return _buffer;
    }

    private bool Keep(double[] sample, string problem, string file, string name)
    {
        var mendable = MatrixCheck.FirstNotFinite(sample) < 0;
        if (policy == OnInvalid.Error || (policy == OnInvalid.Regularize && !mendable))
        {
            throw new InputException(
                $"{name} {problem}. Set 'on_invalid: drop' to leave such samples out{(mendable ? ", or 'regularize' to mend them" : "")}.");
        }

        warnings.Count(
            policy == OnInvalid.Drop ? "invalid samples dropped" : "invalid samples regularized",
            $"{file}: {name} {problem.Split(". ")[0]}");
        return policy == OnInvalid.Regularize;
    }

    private string? NotFinite(double[] sample)
    {
        var index = MatrixCheck.FirstNotFinite(sample);
        var row = index / (sample.Length / shape.Dims[0]);
        return index < 0 ? null
            : $"holds {MatrixCheck.Describe(sample[index])} in {(shape.Kind == DataKind.Signals ? "channel" : "column")} {(shape.Channels is { } names ? $"'{names[row]}'" : row + 1)}";
    }
}
