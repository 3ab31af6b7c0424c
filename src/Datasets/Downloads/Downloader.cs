using System.Net;
using System.Net.Http.Headers;
using SpdBench.Datasets.Loading;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Downloads;

/// <summary>
/// Downloads a file into <c>NAME.part</c>, carries on from there after a break, and gives it its name only when it is
/// whole.
/// </summary>
internal static class Downloader
{
    /// <summary>Tries in a row that may bring no new byte.</summary>
    private const int MaxFruitlessTries = 3;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private static readonly HttpClient Client = new()
    {
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { { "User-Agent", "spdbench" } },
    };

    /// <summary>Does nothing if the file is there.</summary>
    public static async Task FetchAsync(Uri url, string path, LoadContext context, CancellationToken cancellation)
    {
        if (File.Exists(path))
        {
            return;
        }

        context.Progress?.Invoke($"downloading {url}");
        var partial = path + ".part";
        var versionFile = path + ".part.version";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            await using (var file = new FileStream(partial, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None))
            {
                await RetryAsync(
                    () => ContinueAsync(url, file, versionFile, new ProgressLines(context), cancellation), file, cancellation);
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
            File.Delete(versionFile);
        }
        catch (Exception error) when (IsBreak(error, cancellation) || error is InputException or UnauthorizedAccessException)
        {
            var cause = error is OperationCanceledException
                ? $"no answer for {Patience.TotalSeconds} s"
                : error.Message.TrimEnd('.');
            throw new InputException(
                $"{url} could not be downloaded: {cause}. Run again to carry on, or fetch it by hand and save it as {path}.",
                inner: error);
        }
    }

    private static bool IsBreak(Exception error, CancellationToken cancellation) =>
        error is HttpRequestException or IOException
            || (error is OperationCanceledException && !cancellation.IsCancellationRequested);

    private static async Task RetryAsync(Func<Task> attempt, FileStream file, CancellationToken cancellation)
    {
        var fruitless = 0;
        var furthest = file.Length;
        while (true)
        {
            try
            {
                await attempt();
                return;
            }
            catch (Exception error) when (IsBreak(error, cancellation))
            {
                fruitless = file.Length > furthest ? 0 : fruitless + 1;
                furthest = Math.Max(furthest, file.Length);
                if (fruitless == MaxFruitlessTries)
                {
                    throw;
                }

                await Task.Delay(TimeSpan.FromSeconds(0.25 * fruitless), cancellation);
            }
        }
    }

    private static async Task ContinueAsync(
        Uri url, FileStream file, string versionFile, ProgressLines progress, CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        silence.CancelAfter(Patience);
        using var request = new HttpRequestMessage(HttpMethod.Get, url);
        if (file.Length > 0)
        {
            // With If-Range, a file that has changed since is sent whole.
            request.Headers.Range = new(file.Length, null);
            request.Headers.IfRange = File.Exists(versionFile)
                && RangeConditionHeaderValue.TryParse(File.ReadAllText(versionFile), out var version) ? version : null;
        }

        using var response = await Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token);
        var total = Accept(response, file);
        File.WriteAllText(
            versionFile,
            response.Headers.ETag is { IsWeak: false } tag ? tag.ToString() : $"{response.Content.Headers.LastModified:R}");
        await using var content = await response.Content.ReadAsStreamAsync(silence.Token);
        var buffer = new byte[1 << 16];
        while (await content.ReadAsync(buffer, silence.Token) is > 0 and var count)
        {
            CheckSize(file.Position + count);
            await file.WriteAsync(buffer.AsMemory(0, count), cancellation);
            silence.CancelAfter(Patience);
            progress.Report($"downloading {Path.GetFileName(url.AbsolutePath)}: {file.Position / 1e6:N0}{(total is null ? "" : $" of {total / 1e6:N0}")} MB");
        }

        if (file.Position < total)
        {
            throw new IOException("the answer ended early");
        }
    }

    /// <summary>Moves the file to where the answer starts, and gives the whole length if it is known.</summary>
    private static long? Accept(HttpResponseMessage response, FileStream file)
    {
        var status = response.StatusCode;
        var headers = response.Content.Headers;
        if (status == HttpStatusCode.RequestedRangeNotSatisfiable
            || (status == HttpStatusCode.PartialContent && headers.ContentRange?.From != file.Length))
        {
            file.SetLength(0);
            throw new IOException("the server cannot carry on from where the download stopped");
        }

        if (!response.IsSuccessStatusCode)
        {
            var answer = $"the server answered {(int)status} ({status})";
            throw status is >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests
                ? new IOException(answer)
                : new InputException(answer);
        }

        if (headers.ContentType?.MediaType == "text/html")
        {
            throw new InputException("the server sent a web page in place of the file");
        }

        var total = status == HttpStatusCode.PartialContent ? headers.ContentRange!.Length : headers.ContentLength;
        CheckSize(total ?? 0);
        file.SetLength(status == HttpStatusCode.PartialContent ? file.Length : 0);
        file.Position = file.Length;
        return total;
    }

    private static void CheckSize(long bytes)
    {
        if (bytes > DataLimits.MaxDownloadBytes)
        {
            throw new InputException($"it is larger than the limit of {DataLimits.MaxDownloadBytes / 1e9} GB");
        }
    }
}
