using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Pipelines;

/// <summary>Holds a step that was made in C# to the bounds that a sweep file's values are held to when they are read.</summary>
internal static class ParameterBounds
{
    private static readonly ConcurrentDictionary<Type, (PropertyInfo Property, ParameterAttribute Rules)[]> Declared = [];

    public static void Check(Step step)
    {
        foreach (var (property, rules) in Declared.GetOrAdd(step.GetType(), ParametersOf))
        {
            if (property.GetValue(step) is not ((int or long or double) and var boxed))
            {
                continue;
            }

            var value = Convert.ToDouble(boxed, CultureInfo.InvariantCulture);
            if (!(value >= rules.Min && value <= rules.Max && (value > 0 || !rules.Positive)))
            {
                var from = rules.Positive ? "above 0" : $"from {rules.Min}";
                var to = double.IsFinite(rules.Max) ? $"to {rules.Max}" : "up";
                throw new InputException($"{step.GetType().Name}.{property.Name} is {value}, and its range is {from} {to}.");
            }
        }
    }

    private static (PropertyInfo, ParameterAttribute)[] ParametersOf(Type type) =>
    [
        .. from property in type.GetProperties()
           let rules = property.GetCustomAttribute<ParameterAttribute>()
           where rules is not null
           select (property, rules),
    ];
}
