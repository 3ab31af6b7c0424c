using SpdBench.Dashboard.Security;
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
        papers.MapGet("/", async ([AsParameters] PageQuery page, PaperService service, CancellationToken cancellation) => page.Paging.Apply(await service.ListAsync(cancellation)))
            .WithSummary("The published tables.");
        papers.MapGet("/{id}", async (string id, PaperService service, CancellationToken cancellation) => await service.FindAsync(id, cancellation) ?? throw NotFoundException.Of("paper", id))
            .ProducesProblem(StatusCodes.Status404NotFound).WithSummary("One published table.");
        papers.MapPost("/preview", ([AsParameters] ImportQuery query) => query.ReadAsync())
            .Needs(Role.Submit).Accepts<Stream>("text/csv", "*/*").WithSummary("Reads a table, and stores nothing.").WithDescription(Import);
        papers.MapPost("/", async ([AsParameters] ImportQuery query, PaperService service, CancellationToken cancellation) => await service.AddAsync(await query.ReadAsync(), replace: false, cancellation))
            .Needs(Role.Submit).Accepts<Stream>("text/csv", "*/*").ProducesProblem(StatusCodes.Status409Conflict).WithSummary("Adds a table.").WithDescription(Import);
        papers.MapPost("/replace", async ([AsParameters] ImportQuery query, PaperService service, CancellationToken cancellation) => await service.AddAsync(await query.ReadAsync(), replace: true, cancellation))
            .Needs(Role.Admin).Accepts<Stream>("text/csv", "*/*").ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Adds a table in place of the one with its id, which changes the verdicts of the sweeps that name it.").WithDescription(Import);
    }

    private sealed record ImportQuery(
        HttpRequest Request, string? file_name, string? id, string? title, string? source, string? dataset, string? metric, int? n, string? spread_over, string? scale, string? columns, double? margin)
    {
        public async Task<PaperTable> ReadAsync() => PaperImport.FromBytes(file_name ?? "table", await Request.ReadBytesAsync(PaperImport.MaxBytes), new()
        {
            Id = id,
            Title = title,
            Source = source,
            Dataset = dataset,
            Metric = metric,
            N = n,
            SpreadOver = Requests.Choice<Spread>("spread_over", spread_over),
            Scale = Requests.Choice<ScoreScale>("scale", scale),
            Columns = Requests.Choice<PrintedColumns>("columns", columns),
            Margin = margin,
        });
    }
}
