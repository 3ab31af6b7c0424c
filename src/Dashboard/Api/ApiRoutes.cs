using Microsoft.OpenApi;
using Scalar.AspNetCore;
using SpdBench.Inputs;
using SpdBench.Service;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Dashboard.Api;

/// <summary>Puts the API together: its groups of routes, its JSON, its errors and its description.</summary>
internal static class ApiRoutes
{
    public static IServiceCollection AddApi(this IServiceCollection services) => services
        .ConfigureHttpJsonOptions(
            options => Json.Configure(options.SerializerOptions).RespectRequiredConstructorParameters = true)
        .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
        .AddProblemDetails().AddExceptionHandler<ApiProblems>()
        .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new()
            {
                Title = "SpdBench",
                Version = "1",
                Description = "Submit sweeps, follow them and read their results. Errors are RFC 9457 problems.",
            };
            document.AddComponent("token", new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "Needed when the server runs with --auth.",
            });
            document.Security = [new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
            return Task.CompletedTask;
        }));

    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup("/api/v1").ProducesProblem(StatusCodes.Status400BadRequest).AddEndpointFilter(RefuseNul);
        api.MapSweeps();
        api.MapRuns();
        api.MapDatasets();
        api.MapPapers();
        api.MapTokens();
        api.MapHousekeeping();
        api.MapGet("/compare", CompareAsync).WithTags("sweeps").ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Tests each configuration against each other.")
            .WithDescription(
                "`sweep` and `config` may be repeated. Without them, all configurations of the latest sweep are compared.");
        api.MapGet("/workers", WorkersAsync).WithTags("workers").WithSummary("The workers, with their runs and last heartbeats.");
        api.MapGet("/models", (ISweepPlanner planner) => planner.Catalogue)
            .WithTags("models")
            .WithSummary("The steps with their parameters, the presets and the data sources.");
        api.MapGet("/models/schema", (ISweepPlanner planner) => planner.SweepSchema)
            .WithTags("models")
            .WithSummary("The JSON Schema of a sweep file.");

        routes.MapOpenApi("/openapi/{documentName}.json");
        routes.MapScalarApiReference(
            "/api/reference",
            options => options.WithTitle("SpdBench API").DisableDefaultFonts().DisableTelemetry().DisableAgent());
    }

    private static Task<ComparisonReport> CompareAsync(
        string[]? sweep, string? metric, string[]? config, ComparisonService service, CancellationToken cancellation) =>
        service.CompareAsync(sweep ?? [], metric, config ?? [], cancellation);

    private static async Task<Page<WorkerStatus>> WorkersAsync([AsParameters] PageQuery page, ClusterView cluster) =>
        page.Paging.Apply(await cluster.WorkersAsync() ?? throw new BadHttpRequestException(
            "The scheduler does not answer just now. Try again.", StatusCodes.Status503ServiceUnavailable));

    /// <summary>PostgreSQL answers a NUL in any text with an error of its own.</summary>
    private static ValueTask<object?> RefuseNul(EndpointFilterInvocationContext context, EndpointFilterDelegate next) =>
        context.Arguments.OfType<string>()
            .Concat(context.Arguments.OfType<string[]>().SelectMany(texts => texts))
            .Any(text => text?.Contains('\0') == true)
            ? throw new InputException("a parameter holds a NUL character.")
            : next(context);
}
