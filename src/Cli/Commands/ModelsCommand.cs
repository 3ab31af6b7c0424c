using System.CommandLine;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs;
using SpdBench.Planning;

namespace SpdBench.Cli.Commands;

internal static class ModelsCommand
{
    private static readonly Argument<string> Step = new("step") { Description = "A step whose parameters to show [default: list all].", Arity = ArgumentArity.ZeroOrOne };
    private static readonly Option<bool> Markdown = new("--markdown") { Description = "Print the whole reference as Markdown." };

    public static Command Create() => new Command("models", "List the steps and presets, or show a step's parameters.") { Step, Options.Json, Markdown }.Does(args =>
    {
        var (catalogue, json) = (new SweepPlanner().Catalogue, args.GetValue(Options.Json));
        if (args.GetValue(Markdown))
        {
            Output.Line(ModelReference.Markdown(catalogue));
        }
        else if (args.GetValue(Step) is { } name)
        {
            var step = catalogue.Steps.FirstOrDefault(step => step.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(Names.Unknown("step", name, catalogue.Steps.Select(step => step.Name)));
            Output.Result(step, json, () =>
            {
                Output.Line($"{step.Name}: {step.Summary} Takes {string.Join(" or ", step.Takes)}.\n");
                Output.Table(ModelReference.Columns, ModelReference.Parameters(step.Parameters));
            });
        }
        else
        {
            Output.Result(catalogue, json, () =>
            {
                Output.Table(["step", "summary"], catalogue.Steps.Select(step => new[] { step.Name, step.Summary }));
                Output.Line($"\nPresets: {string.Join(", ", catalogue.Presets)}");
            });
        }
    });
}
