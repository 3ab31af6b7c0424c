using SpdBench.Dashboard.Security;
using SpdBench.Service;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Model;

namespace SpdBench.Dashboard.Api;

internal static class HousekeepingApi
{
    private const string DryRun = "With `dry_run=true` it only checks, and says what would go.";

    public static void MapHousekeeping(this RouteGroupBuilder api)
    {
        api.MapDelete(
            "/sweeps/{id}", (string id, [AsParameters] DeleteQuery query) => query.DeleteAsync(Deletable.Sweeps, id))
            .Deletes("sweeps", "Deletes a sweep, and its runs that no other sweep has.");
        api.MapDelete(
            "/datasets/{hash}",
            (string hash, [AsParameters] DeleteQuery query) => query.DeleteAsync(Deletable.Datasets, hash))
            .Deletes("datasets", "Deletes a data set that no sweep uses, by hash or by name.");
        api.MapDelete(
            "/papers/{id}", (string id, [AsParameters] DeleteQuery query) => query.DeleteAsync(Deletable.Papers, id))
            .Deletes("papers", "Deletes a user's table that no sweep names.");

        var files = api.MapGroup("").WithTags("files");
        files.MapGet("/files", (SpaceQueries space, CancellationToken cancellation) => space.MeasureAsync(cancellation))
            .WithSummary("What the space is used by.");
        files.MapPost("/files/move", (FileMover mover, CancellationToken cancellation) => mover.MoveAsync(cancellation))
            .Needs(Role.Admin)
            .WithSummary("Moves the files that are in the database to the file store.");
        files.MapPost("/files/check", (bool? redo, LostFiles lost, CancellationToken cancellation) =>
            lost.CheckAsync(redo ?? false, cancellation))
            .Needs(Role.Admin)
            .WithSummary("Finds the data sets and results whose file is lost.")
            .WithDescription("With `redo`, runs whose predictions are lost count as failed, so that `retry` computes them again.");
        files.MapPost("/gc", (bool? dry_run, GarbageCollector garbage, CancellationToken cancellation) =>
            garbage.CollectAsync(dry_run ?? false, cancellation))
            .Needs(Role.Admin)
            .WithSummary("Frees whatever nothing refers to.")
            .WithDescription(DryRun);
    }

    private static void Deletes(this RouteHandlerBuilder route, string tag, string summary) => route
        .Needs(Role.Admin)
        .ProducesProblem(StatusCodes.Status404NotFound)
        .ProducesProblem(StatusCodes.Status409Conflict)
        .WithTags(tag)
        .WithSummary(summary)
        .WithDescription(DryRun);

    private sealed record DeleteQuery(HousekeepingService Service, bool? dry_run, CancellationToken Cancellation)
    {
        public Task<Deletion> DeleteAsync(Deletable kind, string id) =>
            Service.DeleteAsync(kind, id, dry_run ?? false, Cancellation);
    }
}
