using System.CommandLine;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;
using SpdBench.Planning;
using SpdBench.Service;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Cli.Commands;

internal static class PapersCommand
{
    private static readonly Argument<string> Paper = new("id") { Description = "As 'spdbench papers' lists it." };
    private static readonly Argument<string> Table = new("file") { Description = "CSV, xlsx or pasted text, in long form or laid out as printed." };
    private static readonly Option<string> Id = new("--id") { Description = "What sweeps call it under 'paper' [default: from the file]." };
    private static readonly Option<string> Title = new("--title") { Description = "The paper's title." };
    private static readonly Option<string> Source = new("--source") { Description = "The authors and the venue." };
    private static readonly Option<string> Dataset = new("--dataset") { Description = "The data set, for a table that does not name it." };
    private static readonly Option<string> MetricName = new("--metric") { Description = "For a table that does not name it [default: accuracy]." };
    private static readonly Option<int?> N = new("--n") { Description = "How many values each mean is over." };
    private static readonly Option<Spread?> SpreadOver = new("--spread-over")
    {
        Description = "What the ± is taken over [default: runs].",
        HelpName = "runs|folds|subjects",
    };
    private static readonly Option<bool> StandardErrors = new("--standard-errors")
    {
        Description = "The ± is the standard error of the mean, not a standard deviation.",
    };
    private static readonly Option<ScoreScale?> Scale = new("--scale")
    {
        Description = "Settles whether 0.85 is 85% or 0.85%.",
        HelpName = "percent|fraction",
    };
    private static readonly Option<PrintedColumns?> Columns = new("--columns")
    {
        Description = "What heads the columns of a printed table.",
        HelpName = "datasets|configs",
    };
    private static readonly Option<double?> Margin = new("--margin") { Description = "How many points off still count as reproduced [default: 2]." };
    private static readonly Option<string> Recipe = new("--recipe")
    {
        Description = "A sweep file that says how the figures were made.",
        HelpName = "FILE",
    };
    private static readonly Argument<string> RecipeFile = new("file") { Description = "A sweep file that says how the figures were made." };
    private static readonly Option<bool> Replace = new("--replace") { Description = "Take the place of what has this id." };
    private static readonly Option<bool> DryRun = new("--dry-run") { Description = "Show the table as it is read, and store nothing." };

    public static Command Create() => new Command("papers", "List, show, add and delete published tables.")
    {
        Options.Json,
        Options.Server,
        Options.Database,
        new Command("list", "List the tables.").Asks(ListAsync),
        new Command("show", "Print a table.") { Paper }.Asks(ShowAsync),
        new Command("add", "Add a table.") { Table, Id, Title, Source, Dataset, MetricName, N, SpreadOver, StandardErrors, Scale, Columns, Margin, Recipe, Replace, DryRun }.Asks(AddAsync),
        new Command("recipe", "Attach a recipe to a table of yours.") { Paper, RecipeFile, Replace }.Asks(AttachAsync),
        DeleteCommand.Create(Deletable.Papers, "Delete a table of yours that no sweep names.", Paper),
    }.Asks(ListAsync);

    /// <exception cref="InputException">There is no such table; the message gives the nearest.</exception>
    public static async Task<PaperTable> FindAsync(IBackend backend, string id)
    {
        var tables = await backend.PapersAsync();
        return tables.Where(table => table.Id.Equals(id, StringComparison.OrdinalIgnoreCase)).MaxBy(table => table.Id == id)
            ?? throw new InputException(Names.Unknown("paper", id, tables.Select(table => table.Id)));
    }

    private static async Task ListAsync(ParseResult args, IBackend backend) => Output.List(
        await backend.PapersAsync(),
        args.GetValue(Options.Json),
        "There are no tables.",
        ["id", ">figures", ">with a recipe", "title"],
        table =>
            [table.Id, $"{table.Cells.Count}", $"{table.Cells.Count(cell => table.RecipeOf(cell) is not null)}", table.Title]);

    private static async Task ShowAsync(ParseResult args, IBackend backend) =>
        Print(await FindAsync(backend, args.GetRequiredValue(Paper)), args);

    private static async Task AttachAsync(ParseResult args, IBackend backend)
    {
        var table = await FindAsync(backend, args.GetRequiredValue(Paper));
        var recipe = SweepPackage.ReadRecipe(args.GetRequiredValue(RecipeFile), table, Output.Warn);
        Print(await backend.AttachRecipeAsync(table.Id, recipe, args.GetValue(Replace)), args);
    }

    private static async Task AddAsync(ParseResult args, IBackend backend)
    {
        var path = args.GetRequiredValue(Table);
        var content = TextFile.ReadBytes(path, PaperImport.MaxBytes);
        foreach (var warning in PaperImport.Warnings(path, content))
        {
            Output.Warn(warning);
        }

        var options = new PaperImportOptions
        {
            Id = args.GetValue(Id),
            Title = args.GetValue(Title),
            Source = args.GetValue(Source),
            Dataset = args.GetValue(Dataset),
            Metric = args.GetValue(MetricName),
            N = args.GetValue(N),
            SpreadOver = args.GetValue(SpreadOver),
            StandardErrors = args.GetValue(StandardErrors),
            Scale = args.GetValue(Scale),
            Columns = args.GetValue(Columns),
            Margin = args.GetValue(Margin),
        };

        // Both are checked before either is stored.
        var table = PaperImport.FromBytes(path, content, options);
        var recipe = args.GetValue(Recipe) is { } file ? SweepPackage.ReadRecipe(file, table, Output.Warn) : null;
        if (!args.GetValue(DryRun))
        {
            table = await backend.AddPaperAsync(path, content, options, args.GetValue(Replace));
            table = recipe is null ? table : await backend.AttachRecipeAsync(table.Id, recipe, args.GetValue(Replace));
        }

        Print(table, args);
    }

    private static void Print(PaperTable table, ParseResult args) => Output.Result(table, args.GetValue(Options.Json), () =>
    {
        Output.Line($"{table.Id}: {table.Title}\n{table.Source}".TrimEnd() + "\n");
        Output.Table(
            ["data set", "configuration", "metric", ">published", ">n", "± over", "evidence", "recipe"],
            table.Cells.Select(cell => new[]
            {
                cell.Dataset,
                cell.Config,
                ScoreMetric.Label(cell.Metric),
                ScoreMetric.Format(cell.Metric, cell.Mean, cell.Std, cell.StandardError),
                $"{cell.N}",
                (cell.Std ?? cell.StandardError) is null ? null : Json.Word(cell.SpreadOver),
                cell.Evidence is { } evidence ? Json.Word(evidence) : null,
                table.RecipeOf(cell) is { } recipe ? Describe(recipe) : "",
            }));
    });

    private static string Describe(MethodRecipe recipe) =>
        string.Join(", ", recipe.Pipeline.Select(step => step.Name)) + (recipe.Assumed is null ? "" : " (assumed settings)");
}
