using SpdBench.Dashboard.Security;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Text;
using SpdBench.Service;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Dashboard.Api;

internal static class PaperApi
{
    private const string Import = "The body is a CSV or xlsx file, or pasted text, in long form or laid out as printed. The query says what the table itself leaves unsaid.";

    public static void MapPapers(this RouteGroupBuilder api)
    {
        var papers = api.MapGroup("/papers").WithTags("papers");
        papers.MapGet(
            "/",
            async ([AsParameters] PageQuery page, PaperService service, CancellationToken cancellation) => page.Paging.Apply(await service.ListAsync(cancellation)))
            .WithSummary("The published tables.");
        papers.MapGet("/{id}", async (string id, PaperService service, CancellationToken cancellation) =>
            await service.FindAsync(id, cancellation) ?? throw NotFoundException.Of("paper", id))
            .ProducesProblem(StatusCodes.Status404NotFound).WithSummary("One published table.");
        papers.MapPost("/preview", ([AsParameters] ImportQuery query) => query.ReadAsync())
            .Needs(Role.Submit)
            .Accepts<Stream>("text/csv", "*/*")
            .WithSummary("Reads a table, and stores nothing.")
            .WithDescription(Import);
        papers.MapPost("/", async ([AsParameters] ImportQuery query, PaperService service, CancellationToken cancellation) =>
            await service.AddAsync(await query.ReadAsync(), replace: false, cancellation))
            .Needs(Role.Submit)
            .Accepts<Stream>("text/csv", "*/*")
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Adds a table.")
            .WithDescription(Import);
        papers.MapPost(
            "/replace",
            async ([AsParameters] ImportQuery query, PaperService service, CancellationToken cancellation) =>
                await service.AddAsync(await query.ReadAsync(), replace: true, cancellation))
            .Needs(Role.Admin).Accepts<Stream>("text/csv", "*/*").ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Adds a table in place of the one with its id, which changes the verdicts of the sweeps that name it.")
            .WithDescription(Import);
        MapRecipe("/{id}/recipe", Role.Submit, "Attaches a recipe to a table that has none.");
        MapRecipe(
            "/{id}/recipe/replace",
            Role.Admin,
            "Attaches a recipe in place of the table's, which changes the verdicts of the sweeps that name it.");

        void MapRecipe(string route, Role role, string summary) => papers
            .MapPost(route, async (string id, HttpRequest request, PaperService service, CancellationToken cancellation) =>
            {
                var recipe = Yaml.Parse(TextFile.Decode(await request.ReadBytesAsync(Yaml.MaxBytes)), "the recipe");
                return await service.AttachRecipeAsync(id, recipe, replace: role == Role.Admin, cancellation);
            })
            .Needs(role)
            .Accepts<Stream>("application/yaml", "*/*")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary(summary).WithDescription("The body is the recipe: a sweep file, YAML or JSON.");
    }

    private sealed record ImportQuery(
        HttpRequest Request,
        string? file_name,
        string? id,
        string? title,
        string? source,
        string? dataset,
        string? metric,
        int? n,
        string? spread_over,
        string? scale,
        string? columns,
        double? margin,
        bool? standard_errors)
    {
        public async Task<PaperTable> ReadAsync() => PaperImport.FromBytes(file_name
            ?? "table", await Request.ReadBytesAsync(PaperImport.MaxBytes), new()
            {
                Id = id,
                Title = title,
                Source = source,
                Dataset = dataset,
                Metric = metric,
                N = n,
                SpreadOver = Requests.Choice<Spread>("spread_over", spread_over),
                StandardErrors = standard_errors ?? false,
                Scale = Requests.Choice<ScoreScale>("scale", scale),
                Columns = Requests.Choice<PrintedColumns>("columns", columns),
                Margin = margin,
            });
    }
}
