using System.Reflection;
using System.Text.RegularExpressions;
using PublicApiGenerator;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Tuning;

namespace SpdBench.Compatibility.Tests;

public sealed partial class InterfaceTests : IDisposable
{
    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public async Task The_routes_and_their_json_are_kept()
    {
        var document = await (await _product.ServeAsync("--slots", "0")).GetAsync("/openapi/v1.json");
        var facts = document["components"]["schemas"].AsObject().SelectMany(schema => SchemaFacts.Of(schema.Key, schema.Value)).ToList();
        foreach (var (route, operation) in document["paths"].AsObject().SelectMany(path => path.Value.AsObject().Select(method => ($"{method.Key.ToUpperInvariant()} {path.Key}", method.Value))))
        {
            var parameters = operation["parameters"]?.AsArray().ToList() ?? [];
            facts.Add($"{route} requires ({string.Join(", ", parameters.Where(parameter => (bool?)parameter["required"] == true).Select(parameter => parameter["name"]))})");
            facts.AddRange(parameters.SelectMany(parameter => SchemaFacts.Of($"{route} {parameter["in"]} {parameter["name"]}", parameter["schema"])));
            foreach (var (part, body) in operation["responses"].AsObject().Append(new("body", operation["requestBody"])))
            {
                facts.AddRange((body?["content"]?.AsObject() ?? []).SelectMany(content => SchemaFacts.Of($"{route} {part} {content.Key}", content.Value["schema"])));
            }
        }

        Snapshot.Holds("openapi.txt", facts);
    }

    [Fact]
    public async Task The_commands_and_their_options_are_kept() => Snapshot.Holds("commands.txt", await CommandFactsAsync([]));

    [Fact]
    public async Task The_keys_of_a_sweep_and_their_defaults_are_kept() =>
        Snapshot.Holds("sweep-keys.txt", SchemaFacts.Of("sweep", (await _product.RunAsync("schema")).Expect(0).Json));

    /// <summary>If this fails after a parameter was added, mark the parameter <c>AddedLater</c>: stored runs would no longer be found.</summary>
    [Fact]
    public void What_enters_a_runs_identity_by_default_is_kept()
    {
        var owners = StepCatalogue.All.Select(step => (Name: $"{step.Name} version {step.Version}", step.Type)).Append((Name: "tune", Type: typeof(TuneSpec)));
        Snapshot.Holds("identities.txt", owners.SelectMany(owner => KeysInIdentity(owner.Name, owner.Type)));
    }

    [Theory]
    [InlineData("SpdBench.Geometry")]
    [InlineData("SpdBench.Inputs")]
    [InlineData("SpdBench.Datasets")]
    [InlineData("SpdBench.Models")]
    public void A_librarys_public_types_are_kept(string library)
    {
        var (owners, facts, previous) = (new Stack<string>(), new List<string>(), "");
        var api = Assembly.Load(library).GeneratePublicApi(new() { IncludeAssemblyAttributes = false, ExcludeAttributes = ["SpdBench.Inputs.Parameters.ParameterAttribute", "SpdBench.Models.Pipelines.StepAttribute"] });
        foreach (var line in api.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Where(line => !line.StartsWith('[')))
        {
            switch (line)
            {
                case "{":
                    owners.Push(DeclaredName.Match(previous).Groups[1].Value);
                    break;
                case "}":
                    owners.Pop();
                    break;
                default:
                    facts.Add($"{string.Join('.', owners.Reverse())}: {line}");
                    previous = line.StartsWith("where ", StringComparison.Ordinal) ? previous : line;
                    break;
            }
        }

        Snapshot.Holds($"{library}.txt", facts);
    }

    /// <summary>One line for a class of parameters, and one for each such class that it holds.</summary>
    private static IEnumerable<string> KeysInIdentity(string name, Type type, int depth = 0)
    {
        var parameters = type.GetProperties().Where(property => property.GetCustomAttribute<ParameterAttribute>() is { AddedLater: false }).ToList();
        var nested = parameters.Where(_ => depth < 3).SelectMany(property => KeysInIdentity($"{name}.{property.Name}", property.PropertyType, depth + 1));
        return parameters.Count == 0 && depth > 0 ? [] : nested.Append($"{name}: {string.Join(", ", parameters.Select(property => property.Name).Order(StringComparer.Ordinal))}".TrimEnd());
    }

    [GeneratedRegex(@"(?:namespace|class|struct|interface|enum) ([\w.]+)")]
    private static partial Regex DeclaredName { get; }

    [GeneratedRegex(@"^  (?:-\w, )*(--[a-z-]+)( <)?", RegexOptions.Multiline)]
    private static partial Regex OptionLine { get; }

    [GeneratedRegex(@"^  ([a-z]+)", RegexOptions.Multiline)]
    private static partial Regex CommandLine { get; }

    private async Task<List<string>> CommandFactsAsync(string[] command)
    {
        var help = (await _product.RunAsync([.. command, "--help"])).Expect(0).Output;
        List<string> facts =
        [
            help.Split("Usage:\n")[1].Split('\n')[0].Replace(" [options]", "").Replace(" [command]", "").Trim(),
            .. OptionLine.Matches(help).Select(option => $"{string.Join(' ', command.Prepend("spdbench"))} {option.Groups[1]}{(option.Groups[2].Success ? " VALUE" : "")}"),
        ];
        foreach (Match inner in CommandLine.Matches(help.Split("Commands:\n").ElementAtOrDefault(1) ?? ""))
        {
            facts.AddRange(await CommandFactsAsync([.. command, inner.Groups[1].Value]));
        }

        return facts;
    }
}
