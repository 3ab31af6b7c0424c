using System.Collections.Immutable;
using System.Reflection;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Pipelines;

/// <summary>What the catalogue knows of one kind of step.</summary>
public sealed record StepInfo(string Name, string Summary, IReadOnlyList<DataKind> Takes, int Version, Type Type)
{
    public bool IsEstimator => Type.IsAssignableTo(typeof(Estimator));

    /// <summary>The JSON Schema of the step's parameters; a new copy each time.</summary>
    public JsonObject Schema => ParameterSet.Schema(Type);

    /// <summary>The name, summary and version that a step's class declares.</summary>
    public static StepInfo Of(Type type) => type.GetCustomAttribute<StepAttribute>() is { } step
        ? new(step.Name, step.Summary, step.Takes, step.Version, type)
        : throw new ArgumentException($"{type.Name} has no [Step] attribute.", nameof(type));
}

/// <summary>Every class marked <see cref="StepAttribute"/>. Reading it never loads libtorch.</summary>
public static class StepCatalogue
{
    private static ImmutableSortedDictionary<string, StepInfo> s_steps = In(typeof(Step).Assembly)
        .ToImmutableSortedDictionary(step => step.Name, step => step, StringComparer.OrdinalIgnoreCase);

    /// <summary>In order of name.</summary>
    public static IReadOnlyList<StepInfo> All => [.. s_steps.Values];

    /// <summary>Adds the steps of another assembly, such as a program that uses this library.</summary>
    public static void Register(Assembly assembly)
    {
        foreach (var step in In(assembly))
        {
            ImmutableInterlocked.Update(ref s_steps, steps => steps.GetValueOrDefault(step.Name) switch
            {
                null => steps.Add(step.Name, step),
                var known when known.Type == step.Type => steps,
                var known => throw new ArgumentException(
                    $"{known.Type.FullName} and {step.Type.FullName} are both named '{step.Name}'.",
                    nameof(assembly)),
            });
        }
    }

    /// <exception cref="InputException">There is no such step; the message gives the nearest.</exception>
    public static StepInfo Get(string name, Place? place = null) =>
        s_steps.GetValueOrDefault(name.Trim()) ?? throw new InputException(Names.Unknown("step", name, s_steps.Keys), place);

    private static IEnumerable<StepInfo> In(Assembly assembly) =>
        assembly.GetTypes().Where(type => type.IsDefined(typeof(StepAttribute), inherit: false)).Select(StepInfo.Of);
}
