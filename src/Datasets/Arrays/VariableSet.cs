using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays;

/// <summary>The variables of a file, found by the name that the user gave or by the usual ones.</summary>
internal sealed class VariableSet
{
    private readonly OrderedDictionary<string, Variable> _variables = [];

    /// <summary>The fields of single structures are listed too, as <c>data.labels</c>.</summary>
    public VariableSet(IReadOnlyDictionary<string, Variable> variables) => Add("", variables);

    public static VariableSet Read(string path) => new(Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".npy" => new Dictionary<string, Variable> { ["X"] = NumpyFile.ReadArray(path) },
        ".npz" => NumpyFile.ReadArchive(path),
        _ => MatFile.Read(path),
    });

    /// <summary>The variable named <paramref name="given"/>, which must exist; or else the first with a usual name, at any depth.</summary>
    public Variable? Find(string? given, params string[] usual)
    {
        if (given is not null)
        {
            return _variables.GetValueOrDefault(given) ?? Named(name => name, given) ?? throw new InputException(Names.Unknown("variable", given, _variables.Keys));
        }

        return usual.Select(wanted => _variables.GetValueOrDefault(wanted) is { } exact and not StructArray ? exact : Named(name => name[(name.LastIndexOf('.') + 1)..], wanted))
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>The samples: by name, or else the only variable with two axes or more.</summary>
    public NumericArray Samples(string? given)
    {
        var variable = Find(given, "X") ?? _variables.Values.Where(value => Stack(value)?.Squeeze(1).Shape.Length > 1).ToArray() switch
        {
            [var only] => only,
            [] when _variables.Count == 1 => _variables.GetAt(0).Value,
            _ => Find(null, "data", "covs", "epochs") ?? throw new InputException(
                $"it is not clear which variable holds the samples; there are: {LabelText.List(_variables.Keys)}. Name it under 'variables: {{x: …}}'."),
        };
        return Stack(variable) ?? throw new InputException((variable as Unreadable)?.Problem ?? "the samples must be an array of numbers, or cells that hold arrays of one size.");
    }

    /// <summary>An array as it is; cells of arrays of one size as one array, with the cells along its last axis.</summary>
    private static NumericArray? Stack(Variable variable) => variable switch
    {
        NumericArray array => array,
        CellArray { Items: [NumericArray { Real.Length: > 1 } first, ..] items } when items.All(item => item is NumericArray array && array.Shape.SequenceEqual(first.Shape)) =>
            new NumericArray([.. first.Shape, items.Length], [.. items.SelectMany(item => ((NumericArray)item).Real)], ColumnMajor: true),
        _ => null,
    };

    private Variable? Named(Func<string, string> part, string wanted) =>
        _variables.FirstOrDefault(entry => entry.Value is not StructArray && part(entry.Key).Equals(wanted, StringComparison.OrdinalIgnoreCase)).Value;

    private void Add(string prefix, IReadOnlyDictionary<string, Variable> variables)
    {
        foreach (var (name, variable) in variables)
        {
            _variables[prefix + name] = variable;
            if (variable is StructArray { Items: [var fields] })
            {
                Add($"{prefix}{name}.", fields);
            }
        }
    }
}
