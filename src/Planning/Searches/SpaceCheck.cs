using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Planning.Searches;

/// <summary>
/// Refuses a choice, or an end of a range, that fails its check beside whatever else is tried: that is a mistake in the
/// file. Values that only do not go together are left for the search to pass over.
/// </summary>
internal sealed class SpaceCheck(
    SearchSpace space, PipelineSpec pipeline, DatasetInfo data, CancellationToken cancellation)
{
    private const int Companions = 64;

    private readonly RandomState _random = new(0);

    /// <summary>How many candidates a space's check builds if all are valid.</summary>
    public static int Count(SearchSpace space) => space.Dimensions.Sum(dimension => dimension.Probes.Count);

    /// <summary>Gives a valid candidate for each value checked.</summary>
    public List<PipelineSpec> Run()
    {
        double[] first = [.. space.Dimensions.Select(dimension => dimension.Probes[0])];
        var valid = FirstValid(Others().Prepend(first));
        var candidates = new List<PipelineSpec>();
        foreach (var (axis, dimension) in space.Dimensions.Index())
        {
            foreach (var probe in dimension.Probes)
            {
                var points = Others().Prepend(valid)
                    .Select(double[] (point) => [.. point[..axis], probe, .. point[(axis + 1)..]]);
                candidates.Add(pipeline.With(space.ValuesAt(FirstValid(points))));
            }
        }

        return candidates;
    }

    private IEnumerable<double[]> Others() => Enumerable.Range(0, space.Dimensions.Count == 1 ? 0 : Companions)
        .Select(_ => space.Dimensions.Select(dimension =>
            dimension.Probes[_random.Below(dimension.Probes.Count)]).ToArray());

    private double[] FirstValid(IEnumerable<double[]> points)
    {
        InputException? first = null;
        foreach (var point in points)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                pipeline.With(space.ValuesAt(point)).Check(data.Shape, data.Labels);
                return point;
            }
            catch (InputException error)
            {
                first ??= error;
            }
        }

        var hasReals = space.Dimensions.Any(dimension => dimension is NumberRange { IsWhole: false });
        throw hasReals && first!.Problem.Contains("whole number", StringComparison.Ordinal)
            ? new InputException($"{first.Problem} Search whole numbers with 'int' or 'log_int'.", first.Place, first)
            : first!;
    }
}
