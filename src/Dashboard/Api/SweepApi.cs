using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Hosting;
using SpdBench.Dashboard.Security;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;
using SpdBench.Service;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Api;

internal static class SweepApi
{
    /// <summary>A sweep's text with the files it names, such as a lead field.</summary>
    private const int MaxRequestBytes = 64 << 20;

    private static readonly TimeSpan EventPeriod = TimeSpan.FromSeconds(0.5);
    private static readonly JsonSerializerOptions Strict = new(Json.Options)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static void MapSweeps(this RouteGroupBuilder api)
    {
        const string Body = "The body is the sweep file itself, YAML or JSON, or a JSON object with its text under `sweep`.";
        var sweeps = api.MapGroup("/sweeps").WithTags("sweeps");
        sweeps.MapGet("/", ListAsync).WithSummary("Sweeps, the newest first.");
        sweeps.MapPost("/", SubmitAsync).Needs(Role.Submit).Accepts<SweepRequest>("application/json", "*/*").ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Submits a sweep.")
            .WithDescription($"{Body} Sent again with the same Idempotency-Key, it gives the first sweep, with 200.");
        sweeps.MapPost("/validate", async (HttpRequest request, SweepService service, CancellationToken cancellation) =>
            await service.ValidateAsync(await ReadAsync(request), cancellation))
            .Needs(Role.Submit)
            .Accepts<SweepRequest>("application/json", "*/*")
            .WithSummary("Checks a sweep and counts its runs, without queueing it.")
            .WithDescription(Body);

        var sweep = sweeps.MapGroup("/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        sweep.MapGet(
            "/", (string id, SweepService service, CancellationToken cancellation) => service.StatusAsync(id, cancellation))
            .WithSummary("A sweep's state and progress.");
        sweep.MapGet(
            "/source", (string id, SweepService service, CancellationToken cancellation) => service.TextAsync(id, cancellation))
            .WithSummary("The sweep file as written, and as resolved.");
        sweep.MapGet("/report", ReportAsync)
            .WithSummary("The results beside the paper's, with verdicts.")
            .WithDescription("With `limit`, only that page of `runs` is given.");
        sweep.MapGet("/export", ExportAsync).WithSummary("The report as a file.");
        sweep.MapGet("/events", EventsAsync)
            .WithSummary("Server-sent `status` events, until the sweep is completed or cancelled.");
        MapAction(SweepAction.Pause, "Starts no more runs; those under way finish.");
        MapAction(SweepAction.Resume, "Goes on with a paused or cancelled sweep.");
        MapAction(SweepAction.Cancel, "Stops every run that no other sweep wants.");
        MapAction(SweepAction.Retry, "Queues the failed runs again.");

        void MapAction(SweepAction action, string summary) => sweep
            .MapPost(
                $"/{Json.Word(action)}",
                (string id, SweepService service, CancellationToken cancellation) => service.ApplyAsync(id, action, cancellation))
            .Needs(Role.Submit).WithSummary(summary);
    }

    private static Task<Page<SweepStatus>> ListAsync(
        [AsParameters] PageQuery page, string? state, string? paper, SweepService service, CancellationToken cancellation) =>
        service.ListAsync(page.Paging, Requests.Choice<SweepState>("state", state), paper, cancellation);

    private static async Task<Results<Created<SweepStatus>, Ok<SweepStatus>>> SubmitAsync(
        HttpRequest request,
        [FromHeader(Name = "Idempotency-Key")] string? key,
        SweepService service,
        CancellationToken cancellation)
    {
        var (status, created) = await service.SubmitAsync(
            await ReadAsync(request), key, request.HttpContext.User.Identity?.Name, cancellation);
        return created ? TypedResults.Created($"/api/v1/sweeps/{status.Id}", status) : TypedResults.Ok(status);
    }

    private static async Task<SweepReport> ReportAsync(
        string id, int? offset, int? limit, ReportService reports, CancellationToken cancellation)
    {
        var report = await reports.ReportAsync(id, cancellation);
        return (offset ?? limit) is null
            ? report
            : report with { Runs = new Paging(offset ?? 0, limit ?? Paging.MaxLimit).Apply(report.Runs).Items };
    }

    private static async Task<FileContentHttpResult> ExportAsync(
        string id, string format, string? plot, ReportService reports, CancellationToken cancellation)
    {
        var file = await reports.ExportAsync(id, format, plot, cancellation);
        return TypedResults.File(file.Bytes, file.ContentType, file.FileName);
    }

    private static async Task<ServerSentEventsResult<SweepStatus>> EventsAsync(
        string id, SweepService service, TimeProvider time, IHostApplicationLifetime host, CancellationToken cancellation)
    {
        // Asked once first, so that an unknown sweep is a 404 and not an empty stream.
        return TypedResults.ServerSentEvents(FollowAsync(await service.StatusAsync(id, cancellation), cancellation));

        async IAsyncEnumerable<SseItem<SweepStatus>> FollowAsync(
            SweepStatus status, [EnumeratorCancellation] CancellationToken aborted)
        {
            yield return new(status, "status");
            while (status.State is SweepState.Running or SweepState.Paused && !host.ApplicationStopping.IsCancellationRequested)
            {
                await Task.Delay(EventPeriod, time, aborted);
                if (await service.StatusAsync(id, aborted) is var current && current != status)
                {
                    yield return new(status = current, "status");
                }
            }
        }
    }

    private static async Task<SweepRequest> ReadAsync(HttpRequest request)
    {
        var bytes = await request.ReadBytesAsync(MaxRequestBytes);
        try
        {
            var sweep = HasSweepKey(bytes)
                ? JsonSerializer.Deserialize<SweepRequest>(bytes, Strict)!
                : new SweepRequest(TextFile.Decode(bytes));
            return HoldsNull(sweep) ? throw new JsonException(null, "a list that holds null", null, null) : sweep;
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"the request is not valid at {error.Path}: 'sweep' must be the sweep file's text, and the other keys as the API's reference gives them.",
                inner: error);
        }
    }

    /// <summary>The serializer checks properties for null, but not the items of collections.</summary>
    private static bool HoldsNull(SweepRequest sweep) =>
        sweep.Replacements?.Any(replacement => replacement?.Path.Any(key => key is null) != false) == true
        || sweep.Datasets?.Values.Any(dataset => dataset?.Warnings.Any(warning => warning is null) != false) == true;

    private static bool HasSweepKey(byte[] bytes)
    {
        try
        {
            var reader = new Utf8JsonReader(bytes);
            while (reader.Read())
            {
                if (reader is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName } && reader.ValueTextEquals("sweep"))
                {
                    return true;
                }
            }
        }
        catch (JsonException)
        {
            // YAML, or JSON with a fault that the sweep's reader will place better.
        }

        return false;
    }
}
