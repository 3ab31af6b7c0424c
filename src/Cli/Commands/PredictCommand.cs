using System.CommandLine;
using SpdBench.Cli.Terminal;
using SpdBench.Datasets;
using SpdBench.Models.Saving;

namespace SpdBench.Cli.Commands;

internal static class PredictCommand
{
    private static readonly Argument<string> Model = new("file") { Description = "A model that 'spdbench fit' wrote." };
    private static readonly Argument<string[]> Data = new("data")
    {
        Description = "Paths or patterns, as under 'files' in a sweep. Without any, the model is described.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private static readonly Option<DataStage> Stage = new("--stage")
    {
        Description = "Whether the data are like the training files, cut into samples, or preprocessed too [default: raw].",
        HelpName = "raw|cut|prepared",
    };
    private static readonly Option<string> Keys = new("--options")
    {
        Description = "Keys of a data set that overrule the model's, such as '{sampling_rate: 250}'.",
        HelpName = "YAML",
    };
    private static readonly Option<string> Subject = new("--subject")
    {
        Description = "Whose samples these are, for a model that goes by subject [default: as the files say].",
        HelpName = "NAME",
    };
    private static readonly Option<string> Session = new("--session")
    {
        Description = "The same for their session.",
        HelpName = "NAME",
    };

    public static Command Create() => new Command("predict", "Label new files with a saved model.")
    {
        Model, Data, Stage, Keys, Subject, Session, Options.Json,
    }.Does((args, cancellation) => Task.Run(() => Run(args, cancellation), cancellation));

    private static int Run(ParseResult args, CancellationToken cancellation)
    {
        var path = args.GetRequiredValue(Model);
        var model = TrainedModel.Load(path);
        var json = args.GetValue(Options.Json);
        if (args.GetValue(Data) is not [_, ..] paths)
        {
            Output.Result(model.Describe(), json, () => ModelPrinter.Print(path, model));
            return ExitCode.Done;
        }

        var files = new NewFiles(paths)
        {
            Stage = args.GetValue(Stage),
            Options = args.GetValue(Keys),
            Subject = args.GetValue(Subject),
            Session = args.GetValue(Session),
        };
        var output = model.Predict(files, cancellation);
        var answer = new
        {
            Labels = (object?)output.Labels ?? output.Values,
            output.Probabilities,
            output.Decisions,
            model.Classes,
            Samples = output.Origins,
            output.Warnings,
        };
        Output.Result(answer, json, () => ModelPrinter.Print(output, model.Classes));
        Array.ForEach([.. output.Warnings], Output.Warn);
        return ExitCode.Done;
    }
}
