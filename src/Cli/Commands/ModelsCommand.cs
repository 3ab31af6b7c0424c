using System.CommandLine;
using System.Text.Json.Nodes;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Networks;
using SpdBench.Models.Networks.Presets;
using SpdBench.Planning;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Cli.Commands;

internal static class ModelsCommand
{
    private const int MaxSize = 1_000_000;

    private static readonly Argument<string> Step = new("step")
    {
        Description = "A step whose parameters to show, a layer, as in network.bimap, or a preset to print, as in network/MAtt "
            + "[default: list all].",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<bool> Markdown = new("--markdown") { Description = "Print the whole reference as Markdown." };

    private static readonly Option<int?> Channels = new("--channels")
    {
        Description = "For a preset whose layers follow the data: their channels, or the side of their matrices.",
        HelpName = "N",
    };

    private static readonly Option<double?> Rate = new("--rate")
    {
        Description = "For a preset whose layers follow the data: their sampling rate.",
        HelpName = "HZ",
    };

    public static Command Create() => new Command("models", "List the steps and presets, or show a step's parameters.")
    {
        Step, Channels, Rate, Options.Json, Markdown,
    }.Does(Run);

    private static void Run(ParseResult args)
    {
        var catalogue = new SweepPlanner().Catalogue;
        var json = args.GetValue(Options.Json);
        if (args.GetValue(Markdown))
        {
            Output.Line(ModelReference.Markdown(catalogue));
        }
        else if (args.GetValue(Step) is { } preset && preset.StartsWith(NetworkPreset.Family, StringComparison.OrdinalIgnoreCase))
        {
            PrintPreset(NetworkPresets.Get(preset), args);
        }
        else if (args.GetValue(Step)?.Split('.') is [var step, var layer] && IsNetwork(step))
        {
            var found = Find("layer", layer, catalogue.Layers, entry => entry.Name);
            Output.Result(found, json, () => Describe(found.Name, found.Summary, found.Takes, found.Parameters));
        }
        else if (args.GetValue(Step) is { } name)
        {
            var found = Find("step", name, catalogue.Steps, entry => entry.Name);
            Output.Result(found, json, () => Describe(found, catalogue));
        }
        else
        {
            Output.Result(catalogue, json, () =>
            {
                Output.Table(["step", "summary"], catalogue.Steps.Select(entry => new[] { entry.Name, entry.Summary }));
                Output.Line($"\nPresets: {string.Join(", ", catalogue.Presets)}");
            });
        }
    }

    private static void PrintPreset(NetworkPreset preset, ParseResult args)
    {
        var channels = args.GetValue(Channels);
        var rate = args.GetValue(Rate);
        if (channels is < 1 or > MaxSize || rate is not (null or (> 0 and <= MaxSize)))
        {
            throw new InputException($"--channels and --rate must lie above 0, and be {MaxSize:N0} at most.");
        }

        var config = preset.AsConfig(new(channels, rate, size => new($"the layers of {preset.FullName} follow the data. Give --{size}.")));
        Output.Result(Yaml.Parse(config).ToJson(), args.GetValue(Options.Json), () => Output.Line(config));
    }

    private static bool IsNetwork(string step) => step.Equals(LayeredNetwork.StepName, StringComparison.OrdinalIgnoreCase);

    private static T Find<T>(string what, string name, IReadOnlyList<T> entries, Func<T, string> nameOf) =>
        entries.FirstOrDefault(entry => nameOf(entry).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(Names.Unknown(what, name, entries.Select(nameOf)));

    private static void Describe(ModelInfo step, ModelCatalogue catalogue)
    {
        Describe(step.Name, step.Summary, step.Takes, step.Parameters);
        if (IsNetwork(step.Name))
        {
            Output.Line("\nIts layers; 'spdbench models network.LAYER' shows one's parameters.\n");
            Output.Table(["layer", "summary"], catalogue.Layers.Select(layer => new[] { layer.Name, layer.Summary }));
        }
    }

    private static void Describe(string name, string summary, IReadOnlyList<string> takes, JsonObject parameters)
    {
        Output.Line($"{name}: {summary} Takes {string.Join(" or ", takes)}.\n");
        Output.Table(ModelReference.Columns, ModelReference.Parameters(parameters));
    }
}
