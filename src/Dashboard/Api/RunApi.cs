using SpdBench.Service;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Dashboard.Api;

internal static class RunApi
{
    public static void MapRuns(this RouteGroupBuilder api)
    {
        var runs = api.MapGroup("/runs").WithTags("runs");
        runs.MapGet("/", ListAsync).WithSummary("Runs, filtered and sorted.")
            .WithDescription(
                "`order` is one of position, dataset, config, seed, fold, state, score, seconds, attempts and finished.");
        runs.MapGet("/{id}", async (string id, RunDetailQueries details, CancellationToken cancellation) =>
                TypedResults.Json(
                    await details.FindAsync(id, cancellation) ?? throw NotFoundException.Of("run", id), PackedDetail.Options))
            .Produces<RunRecord>()
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("One run: its configuration, attempts, predictions, curves, log and provenance.");
    }

    private static Task<Page<RunListing>> ListAsync(
        [AsParameters] PageQuery page,
        string? sweep,
        string? dataset,
        string? config,
        string? state,
        string? search,
        string? order,
        bool? descending,
        RunQueries runs,
        CancellationToken cancellation) =>
        runs.ListAsync(
            new RunFilter(
                sweep,
                dataset,
                config,
                Requests.Choice<RunState>("state", state),
                search,
                Requests.Choice<RunOrder>("order", order) ?? RunOrder.Position,
                descending ?? false),
            page.Paging,
            cancellation);
}
