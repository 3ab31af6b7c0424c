using Microsoft.AspNetCore.Http.Features;
using SpdBench.Inputs;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;

namespace SpdBench.Dashboard.Api;

/// <summary>The query of a paged list.</summary>
internal sealed record PageQuery(int offset = 0, int limit = 100)
{
    public Paging Paging => new(offset, limit);
}

/// <summary>Reads what the framework's own binding would not.</summary>
internal static class Requests
{
    /// <summary>The body, which the server refuses with 413 once it passes <paramref name="maxBytes"/>.</summary>
    public static Stream BodyUpTo(this HttpRequest request, long maxBytes)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;
        return request.Body;
    }

    public static async Task<byte[]> ReadBytesAsync(this HttpRequest request, long maxBytes)
    {
        using var buffer = new MemoryStream();
        await request.BodyUpTo(maxBytes).CopyToAsync(buffer, request.HttpContext.RequestAborted);
        return buffer.ToArray();
    }

    /// <summary>An enum from a query, spelt as JSON spells it.</summary>
    public static T? Choice<T>(string what, string? text)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(Json.Word, StringComparer.OrdinalIgnoreCase);
        return text is null ? null
            : choices.TryGetValue(text, out var choice) ? choice
            : throw new InputException(Names.Unknown(what, text, choices.Keys));
    }
}
