using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays;

/// <summary>The variables of a file, found by the name that the user gave or by the usual ones.</summary>
internal sealed class VariableSet
{
    private readonly OrderedDictionary<string, Variable> _variables = [];

    /// <summary>The fields of single structures are listed too, as <c>data.labels</c>.</summary>
    public VariableSet(IReadOnlyDictionary<string, Variable> variables) => Add("", variables);

    public IEnumerable<string> Names => _variables.Keys;

    /// <summary>The variable of a file that has just one; else null.</summary>
    public Variable? Only => _variables.Values.Where(value => value is not StructArray).ToArray() is [var only] ? only : null;

    /// <summary>
    /// The fields of each structure that stands in a cell or an array of them, as the runs of a session often do.
    /// </summary>
    public IEnumerable<VariableSet> Elements => _variables.Values
        .SelectMany(value => value switch
        {
            CellArray cells => cells.Items.OfType<StructArray>().SelectMany(item => item.Items),
            StructArray { Items.Length: > 1 } structures => structures.Items,
            _ => [],
        })
        .Select(fields => new VariableSet(fields));

    public bool Has(string name) => _variables.ContainsKey(name) || Named(name) is not null;

    public string NameOf(Variable variable) => _variables.First(entry => ReferenceEquals(entry.Value, variable)).Key;

    public static VariableSet Read(string path) => new(Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".npy" => new Dictionary<string, Variable> { ["X"] = NumpyFile.ReadArray(path) },
        ".npz" => NumpyFile.ReadArchive(path),
        _ => MatFile.Read(path),
    });

    /// <summary>
    /// The variable named <paramref name="given"/>, which must exist; or else the first with a usual name, at any
    /// depth.
    /// </summary>
    public Variable? Find(string? given, params string[] usual)
    {
        if (given is not null)
        {
            return _variables.GetValueOrDefault(given) ?? Named(given)
                ?? throw new InputException(Inputs.Names.Unknown("variable", given, _variables.Keys));
        }

        foreach (var wanted in usual)
        {
            var found = _variables.GetValueOrDefault(wanted) is { } exact and not StructArray
                ? exact
                : Named(wanted, atAnyDepth: true);
            if (found is not null)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>The samples: by name, or else the only variable with two axes or more besides the labels.</summary>
    public Variable Samples(string? given, Variable? labels)
    {
        var found = Find(given, "X");
        bool MayBeSamples(Variable value) => !ReferenceEquals(value, labels) && IsBlock(value);
        Variable[] arrays = found is null ? [.. _variables.Values.Where(MayBeSamples)] : [found];
        return arrays switch
        {
            [var only] => only,
            [] when _variables.Count == 1 => _variables.GetAt(0).Value,
            [] when labels is not null && IsBlock(labels) => labels,
            _ => Find(null, "data", "covs", "epochs") ?? throw new InputException(
                $"it is not clear which variable holds the samples; there are: {LabelText.List(_variables.Keys)}. Name it under 'variables: {{x: …}}'."),
        };
    }

    /// <summary>The matrices in cells, if they differ in size; else null.</summary>
    public static NumericArray[]? UnequalCells(Variable variable) =>
        variable is CellArray { Items: [NumericArray first, ..] items }
        && items.All(item => item is NumericArray { Shape: [> 1, > 1] })
        && items.Any(item => !((NumericArray)item).Shape.SequenceEqual(first.Shape))
            ? [.. items.Cast<NumericArray>()]
            : null;

    public static NumericArray AsArray(Variable variable) => Stack(variable)
        ?? throw new InputException(
            (variable as Unreadable)?.Problem ?? "the samples must be an array of numbers, or cells that each hold one.");

    private static bool IsBlock(Variable value) => UnequalCells(value) is not null || Stack(value)?.Squeeze(1).Shape.Length > 1;

    /// <summary>An array as it is; cells of arrays of one size as one array, with the cells along its last axis.</summary>
    private static NumericArray? Stack(Variable variable) => variable switch
    {
        NumericArray array => array,
        CellArray { Items: [NumericArray { Real.Length: > 1 } first, ..] items } when items.All(
            item => item is NumericArray array && array.Shape.SequenceEqual(first.Shape)) =>
            new NumericArray(
                [.. first.Shape, items.Length], [.. items.SelectMany(item => ((NumericArray)item).Real)], ColumnMajor: true),
        _ => null,
    };

    private Variable? Named(string wanted, bool atAnyDepth = false)
    {
        foreach (var (name, variable) in _variables)
        {
            var own = name.AsSpan(atAnyDepth ? name.LastIndexOf('.') + 1 : 0);
            if (variable is not StructArray && own.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            {
                return variable;
            }
        }

        return null;
    }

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
