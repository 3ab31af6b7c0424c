using System.Data.Common;
using System.Text.Json;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.Extensions.Logging;
using SpdBench.Inputs;
using SpdBench.Service;
using SpdBench.Storage.Ledger;

namespace SpdBench.Dashboard.Api;

/// <summary>Answers the errors that a caller can do something about as RFC 9457 problems.</summary>
internal sealed partial class ApiProblems(ILogger<ApiProblems> logger) : IExceptionHandler
{
    public async ValueTask<bool> TryHandleAsync(HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        var problem = exception switch
        {
            InputException input => TypedResults.Problem(
                input.Message,
                statusCode: StatusCodes.Status400BadRequest,
                title: "The input is not valid.",
                extensions: PlaceOf(input)),
            NotFoundException => TypedResults.Problem(exception.Message, statusCode: StatusCodes.Status404NotFound),
            ConflictException => TypedResults.Problem(exception.Message, statusCode: StatusCodes.Status409Conflict),
            BadHttpRequestException bad => TypedResults.Problem(
                $"{bad.Message} {(bad.InnerException as JsonException)?.Message}".Trim(), statusCode: bad.StatusCode),
            _ when exception is DbException { IsTransient: true }
                || exception.InnerException is DbException { IsTransient: true } =>
                TypedResults.Problem(
                    "The database cannot be reached just now. Try again.", statusCode: StatusCodes.Status503ServiceUnavailable),
            IOException or UnauthorizedAccessException => TypedResults.Problem(
                $"The server cannot use its files just now: {exception.Message}",
                statusCode: StatusCodes.Status503ServiceUnavailable),
            _ => null,
        };
        if (problem is { StatusCode: StatusCodes.Status503ServiceUnavailable })
        {
            LogUnavailable(httpContext.Request.Path, exception.Message);
        }

        await (problem?.ExecuteAsync(httpContext) ?? Task.CompletedTask);
        return problem is not null;
    }

    private static Dictionary<string, object?>? PlaceOf(InputException error) =>
        error.Place is { } place ? new() { ["file"] = place.File, ["line"] = place.Line } : null;

    [LoggerMessage(LogLevel.Warning, "A request for {Path} could not be served: {Cause}")]
    private partial void LogUnavailable(PathString path, string cause);
}
