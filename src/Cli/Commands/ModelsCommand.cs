using System.CommandLine;
using System.Text.Json.Nodes;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs;
using SpdBench.Models.Networks;
using SpdBench.Planning;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Cli.Commands;

internal static class ModelsCommand
{
    private static readonly Argument<string> Step = new("step")
    {
        Description = "A step whose parameters to show, or a layer, as in network.bimap [default: list all].",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<bool> Markdown = new("--markdown") { Description = "Print the whole reference as Markdown." };

    public static Command Create() =>
        new Command(
            "models", "List the steps and presets, or show a step's parameters.") { Step, Options.Json, Markdown }.Does(Run);

    private static void Run(ParseResult args)
    {
        var catalogue = new SweepPlanner().Catalogue;
        var json = args.GetValue(Options.Json);
        if (args.GetValue(Markdown))
        {
            Output.Line(ModelReference.Markdown(catalogue));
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
