using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SpdBench.Inputs.Documents;

namespace SpdBench.Inputs.Parameters;

/// <summary>How one C# type is read from a document, written canonically, and described in JSON Schema.</summary>
internal sealed record ValueCodec(Func<Node, string, object> Read, Func<object, JsonNode?> Write, Func<JsonObject> Schema)
{
    public static ValueCodec For(Type type, ParameterAttribute rules)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        return type switch
        {
            _ when type == typeof(string) =>
                new((node, what) => node.AsText(what), value => (string)value, () => Typed("string")),
            _ when type == typeof(bool) =>
                new((node, what) => ReadFlag(node, what), value => (bool)value, () => Typed("boolean")),
            _ when type == typeof(double) =>
                Number(rules, whole: false, double.MaxValue, number => number, value => (double)value),
            _ when type == typeof(int) => Number(rules, whole: true, int.MaxValue, number => (int)number, value => (int)value),
            _ when type == typeof(long) => Number(rules, whole: true, 1L << 53, number => (long)number, value => (long)value),
            { IsEnum: true } => Choice(type),
            _ when type.GetInterfaces()
                .Any(face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IParameterValue<>)) =>
                (ValueCodec)typeof(ValueCodec).GetMethod(
                    nameof(Custom), BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(type).Invoke(null, null)!,
            { IsArray: true } => List(type.GetElementType()!, rules),
            _ when generic == typeof(IReadOnlyList<>) => List(type.GenericTypeArguments[0], rules),
            _ when generic == typeof(IReadOnlyDictionary<,>) => Map(type.GenericTypeArguments[1], rules),
            _ => new((node, what) => ParameterSet.Bind(type, node, what), ParameterSet.ToJson, () => ParameterSet.Schema(type)),
        };
    }

    private static JsonObject Typed(string type) => new() { ["type"] = type };

    private static bool ReadFlag(Node node, string what) => node.AsText(what).ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => throw node.Error($"{what} must be true or false, not {node}."),
    };

    private static ValueCodec Number(
        ParameterAttribute rules, bool whole, double largest, Func<double, object> convert, Func<object, JsonNode?> write)
    {
        var min = Math.Max(rules.Min, -largest);
        var max = Math.Min(rules.Max, largest);
        return new(Read, write, Schema);

        object Read(Node node, string what) => (node as ScalarNode)?.Number switch
        {
            null => throw node.Error(
                $"{what} must be a number, not {node}.{(node is ScalarNode scalar && scalar.Text.Contains(',') ? " Write decimals with a point, and thousands without a separator." : "")}"),
            { } number when whole && !double.IsInteger(number) => throw node.Error($"{what} must be a whole number, not {node}."),
            <= 0 when rules.Positive => throw node.Error($"{what} must be greater than 0, not {node}."),
            { } number when number < min => throw node.Error($"{what} must be at least {min}, not {node}."),
            { } number when number > max => throw node.Error($"{what} must be at most {max}, not {node}."),
            { } number => convert(number == 0 ? 0 : number),
        };

        JsonObject Schema()
        {
            var schema = Typed(whole ? "integer" : "number");
            foreach (var (key, bound) in new[]
            {
                ("minimum", rules.Min),
                ("maximum", rules.Max),
                ("exclusiveMinimum", rules.Positive ? 0 : double.NaN),
            })
            {
                if (double.IsFinite(bound))
                {
                    schema[key] = bound;
                }
            }

            return schema;
        }
    }

    private static ValueCodec Choice(Type type)
    {
        var values = type.GetFields(BindingFlags.Public | BindingFlags.Static).ToDictionary(
            field => field.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
                ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Name),
            field => field.GetValue(null)!,
            StringComparer.OrdinalIgnoreCase);
        return new(
            (node, what) => values.GetValueOrDefault(node.AsText(what).Trim())
                ?? throw node.Error(Names.Unknown(what, node.AsText(what), values.Keys)),
            value => values.First(pair => pair.Value.Equals(value)).Key,
            () => new JsonObject
            {
                ["type"] = "string",
                ["enum"] = new JsonArray([.. values.Keys.Select(name => JsonValue.Create(name))]),
            });
    }

    private static ValueCodec Custom<T>()
        where T : IParameterValue<T> =>
        new(
            (node, _) => InputException.At(node.Place, () => T.Parse(node)),
            value => ((T)value).ToJson(),
            () => (JsonObject)T.Schema.DeepClone());

    private static ValueCodec List(Type element, ParameterAttribute rules)
    {
        var codec = For(element, rules);
        return new(
            (node, what) =>
            {
                var items = node.AsList();
                var array = Array.CreateInstance(element, items.Count);
                items.Select(item => codec.Read(item, what)).ToArray().CopyTo(array, 0);
                return array;
            },
            value => new JsonArray([.. ((IEnumerable)value).Cast<object>().Select(codec.Write)]),
            () => new JsonObject { ["type"] = "array", ["items"] = codec.Schema() });
    }

    private static ValueCodec Map(Type element, ParameterAttribute rules)
    {
        var codec = For(element, rules);
        return new(
            (node, what) =>
            {
                var map = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), element))!;
                foreach (var entry in node.AsMap(what).Entries)
                {
                    map[entry.Key] = codec.Read(entry.Value, $"{what}.{entry.Key}");
                }

                return map;
            },
            value => new JsonObject(((IDictionary)value).Keys.Cast<string>().Order(StringComparer.Ordinal)
                .Select(key => KeyValuePair.Create(key, codec.Write(((IDictionary)value)[key]!)))),
            () => new JsonObject { ["type"] = "object", ["additionalProperties"] = codec.Schema() });
    }
}
