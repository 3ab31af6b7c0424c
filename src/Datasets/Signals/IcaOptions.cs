using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Signals;

/// <summary>The keys under <c>ica</c>.</summary>
public sealed class IcaOptions : IValidated
{
    [Parameter(
        "The principal components to unmix; as many as the data's rank unless given. The rest are kept as they are.",
        Min = 2,
        Max = Ica.MaxComponents)]
    public int? Components { get; init; }

    [Parameter("Components to remove, counted from 0 in order of the variance that they explain.", Min = 0)]
    public IReadOnlyList<int> Exclude { get; init; } = [];

    [Parameter("Channels that see the eyes. A component that correlates with one of them is removed.")]
    public IReadOnlyList<string> Eog { get; init; } = [];

    [Parameter("The size of correlation with an 'eog' channel at which a component is removed.", Positive = true, Max = 1)]
    public double Threshold { get; init; } = 0.7;

    [Parameter("The seed of the first guess.", Min = 0, Max = uint.MaxValue)]
    public long Seed { get; init; }

    [Parameter("The most iterations.", Min = 1, Max = 10_000)]
    public int MaxIter { get; init; } = 500;

    public void Validate()
    {
        if (Exclude.Count + Eog.Count == 0)
        {
            throw new InputException("'ica' would remove nothing. List components under 'exclude', or channels under 'eog'.");
        }
    }
}
