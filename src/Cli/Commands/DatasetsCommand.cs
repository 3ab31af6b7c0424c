using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs.Documents;
using SpdBench.Planning;
using SpdBench.Service;
using SpdBench.Storage.Files;

namespace SpdBench.Cli.Commands;

internal static class DatasetsCommand
{
    private static readonly string[] Headers = ["name", "hash", "kind", ">samples", ">classes", ">subjects", ">MB"];
    private static readonly Argument<string> Name = new("name") { Description = "What sweeps call it under 'source'." };
    private static readonly Argument<string[]> Files = new("files")
    {
        Description = "Paths or patterns, as under 'files' in a sweep.",
        Arity = ArgumentArity.OneOrMore,
    };
    private static readonly Option<string> Keys = new("--options")
    {
        Description = "Other keys of a data set, such as '{task: regression, on_invalid: drop}'.",
        HelpName = "YAML",
    };

    public static Command Create() => new Command("datasets", "List, add and delete data sets, and list the catalogue.")
    {
        Options.Json,
        Options.Server,
        Options.Database,
        new Command("list", "List the stored data sets.").Asks(ListAsync),
        new Command("catalogue", "List the downloads and generators that 'source' can name.").Does(args =>
            Output.List(
                new SweepPlanner().Catalogue.Sources,
                args.GetValue(Options.Json),
                "",
                ["source", "summary"],
                source => [source.Name, source.Summary])),
        new Command("add", "Read files, and store them as a data set.") { Name, Files, Keys, Options.Reread }.Does(AddAsync),
        DeleteCommand.Create(
            Deletable.Datasets,
            "Delete a data set that no sweep uses.",
            new("name") { Description = "Its name, or its hash as 'spdbench datasets' lists it." }),
    }.Asks(ListAsync);

    private static async Task ListAsync(ParseResult args, IBackend backend) => Output.List(
        await backend.DatasetsAsync(),
        args.GetValue(Options.Json),
        "No data set is stored yet. 'spdbench datasets catalogue' lists those that can be fetched or generated.",
        Headers,
        Row);

    private static async Task<int> AddAsync(ParseResult args, CancellationToken cancellation)
    {
        var keys = args.GetValue(Keys) is { } text ? Yaml.Parse(text, Keys.Name).AsMap(Keys.Name) : MapNode.Empty;
        var entry = keys.With(
            "files", new ListNode([.. args.GetRequiredValue(Files).Select(path => new ScalarNode(path, quoted: true))]));

        // The database gets ready while the files are read.
        var reading = Task.Run(
            () => Submissions.PackagerFor(args).PrepareAsync(entry, Environment.CurrentDirectory, cancellation), cancellation);
        using var backend = await BackendFactory.OpenAsync(args, cancellation);
        var prepared = await reading;
        var dataset = await backend.AddDatasetAsync(
            prepared.Hash, new DatasetNaming(args.GetRequiredValue(Name), prepared.Warnings));
        DescriptionPrinter.Print(dataset.Name, prepared.Description, Output.Note);
        Array.ForEach([.. dataset.Warnings], Output.Warn);
        Output.Result(dataset, args.GetValue(Options.Json), () => Output.Table(Headers, [Row(dataset)]));
        return ExitCode.Done;
    }

    private static string?[] Row(DatasetRecord dataset) =>
    [
        dataset.Name,
        dataset.Hash[..12],
        $"{dataset.Summary.Kind} {string.Join("×", dataset.Summary.Dims)}",
        $"{dataset.Summary.Samples:N0}",
        $"{dataset.Summary.Classes.Count:#}",
        $"{dataset.Summary.Subjects:#}",
        $"{dataset.Bytes / 1e6:0.0}",
    ];
}
