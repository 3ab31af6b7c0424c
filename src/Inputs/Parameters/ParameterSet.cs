using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;

namespace SpdBench.Inputs.Parameters;

/// <summary>Binds, writes and describes any class whose properties carry <see cref="ParameterAttribute"/>.</summary>
public static class ParameterSet
{
    private static readonly ConcurrentDictionary<Type, Declared[]> Declarations = [];

    /// <param name="owner">What error messages call the thing being configured, such as a step's name.</param>
    public static T Bind<T>(Node node, string owner) => (T)Bind(typeof(T), node, owner);

    public static object Bind(Type type, Node node, string owner)
    {
        var map = node.AsMap($"the parameters of {owner}").Allow($"{owner} parameter", Keys(type));
        if (map.Entries.GroupBy(
            entry => entry.Key, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InputException($"{owner} has '{twice.Key}' twice.", twice.Last().Place);
        }

        var instance = Activator.CreateInstance(type, nonPublic: true)!;
        foreach (var parameter in Of(type))
        {
            if (map[parameter.Name] is { } value)
            {
                parameter.Property.SetValue(
                    instance,
                    value.IsNull && parameter.Nullable ? null : parameter.Codec.Read(value, $"{owner}.{parameter.Name}"));
            }
            else if (parameter.Required)
            {
                throw node.Error($"{owner} needs '{parameter.Name}'. {parameter.Rules.Description}");
            }
        }

        return InputException.At(node.Place, () =>
        {
            (instance as IValidated)?.Validate();
            return instance;
        });
    }

    /// <summary>
    /// Every parameter's value, keys sorted: the same for any two spellings of one setting.
    /// Defaults are included, except those of parameters marked <see cref="ParameterAttribute.AddedLater"/>.
    /// </summary>
    public static JsonObject ToJson(object instance) => new(Of(instance.GetType())
        .Where(parameter => !parameter.IsLeftOut(instance))
        .OrderBy(parameter => parameter.Name, StringComparer.Ordinal)
        .Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Write(instance))));

    public static IReadOnlyList<string> Keys(Type type) => [.. Of(type).Select(parameter => parameter.Name)];

    /// <summary>A JSON Schema with each parameter's type, bounds, default and description, in declared order.</summary>
    public static JsonObject Schema(Type type)
    {
        var defaults = Activator.CreateInstance(type, nonPublic: true)!;
        var properties = new JsonObject();
        foreach (var parameter in Of(type))
        {
            var schema = parameter.Codec.Schema();
            schema["description"] = parameter.Rules.Description;
            if (!parameter.Required && parameter.Write(defaults) is { } value)
            {
                schema["default"] = value;
            }

            properties[parameter.Name] = schema;
        }

        return new JsonObject
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = new JsonArray(
                [.. Of(type).Where(parameter => parameter.Required).Select(parameter => JsonValue.Create(parameter.Name))]),
            ["additionalProperties"] = false,
        };
    }

    private static Declared[] Of(Type type) => Declarations.GetOrAdd(type, static type =>
        [.. from property in type.GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            let rules = property.GetCustomAttribute<ParameterAttribute>()
            where rules is not null
            select new Declared(property, rules)]);

    private sealed class Declared(PropertyInfo property, ParameterAttribute rules)
    {
        public PropertyInfo Property { get; } = property;

        public ParameterAttribute Rules { get; } = rules;

        public string Name { get; } = rules.Name ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);

        public bool Required { get; } = property.IsDefined(typeof(RequiredMemberAttribute)) && !rules.HasDefault;

        public bool Nullable { get; } = new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable;

        public ValueCodec Codec { get; } = ValueCodec.For(property.PropertyType, rules);

        public JsonNode? Write(object instance) => Property.GetValue(instance) is { } value ? Codec.Write(value) : null;

        public bool IsLeftOut(object instance) => Rules.AddedLater && !Required
            && JsonNode.DeepEquals(Write(instance), Write(Activator.CreateInstance(instance.GetType(), nonPublic: true)!));
    }
}
