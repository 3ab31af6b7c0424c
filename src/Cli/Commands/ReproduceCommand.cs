using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs;
using SpdBench.Planning;
using SpdBench.Planning.Recipes;

namespace SpdBench.Cli.Commands;

internal static class ReproduceCommand
{
    private const string SweepName = "the recipe";

    private static readonly Argument<string> Paper = new("paper") { Description = "As 'spdbench papers' lists it." };
    private static readonly Option<string[]> Datasets = new("--dataset")
    {
        Description = "Only this data set; it may be repeated.",
        HelpName = "NAME",
    };
    private static readonly Option<string[]> Methods = new("--method")
    {
        Description = "Only this method; it may be repeated.",
        HelpName = "NAME",
    };
    private static readonly Option<string> Data = new("--data")
    {
        Description = "The folder of your copy of the data set [default: it is downloaded].",
        HelpName = "PATH",
    };
    private static readonly Option<int?> Seeds = Options.Number(
        "--seeds", "How many seeds [default: the recipe's].", 1, SweepLimits.Runs);
    private static readonly Option<bool> Print = new("--print") { Description = "Write the sweep file instead of running it." };

    public static Command Create() =>
        RunCommand.WithFlags(new Command(
            "reproduce",
            "Run a paper's own recipes, and say whether its figures hold.") { Paper, Datasets, Methods, Data, Seeds, Print })
            .Does(RunAsync);

    private static async Task<int> RunAsync(ParseResult args, CancellationToken cancellation)
    {
        var sweep = await SweepAsync(args, cancellation);
        if (args.GetValue(Print))
        {
            Output.Line(sweep.TrimEnd());
            return ExitCode.Done;
        }

        try
        {
            return await RunCommand.RunAsync(args, SweepPackage.FromText(sweep, SweepName, Output.Warn), cancellation);
        }
        catch (InputException error) when (error.Place?.File == SweepName)
        {
            // The user wrote no file, so its lines would mean nothing to them.
            var hint = args.GetValue(Data) is null
                ? "Choose a data set with --dataset, and name the folder of your own copy with --data."
                : "--print writes the sweep, which you can change and run.";
            throw new InputException($"{error.Problem} {hint}", inner: error);
        }
    }

    private static async Task<string> SweepAsync(ParseResult args, CancellationToken cancellation)
    {
        using var backend = await BackendFactory.OpenAsync(args, cancellation);
        return new Reproduction(await PapersCommand.FindAsync(backend, args.GetRequiredValue(Paper)))
        {
            Datasets = args.GetValue(Datasets) ?? [],
            Methods = args.GetValue(Methods) ?? [],
            DataPath = args.GetValue(Data),
            Seeds = args.GetValue(Seeds),
        }.ToYaml();
    }
}
