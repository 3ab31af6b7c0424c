using SpdBench.Cli.Terminal;
using SpdBench.Service;

namespace SpdBench.Cli.Backends;

/// <summary>Uploads a data set, and goes on where it was if the connection breaks.</summary>
internal sealed class DatasetSender(ApiClient api, CancellationToken cancellation)
{
    private const int MaxFruitlessTries = 5;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    /// <param name="query">Names the data.</param>
    public async Task SendAsync(string path, string hash, string query)
    {
        var furthest = 0L;
        for (var fruitless = 1; ; fruitless++)
        {
            try
            {
                var offset = await ReceivedAsync(hash);
                if (offset > furthest)
                {
                    furthest = offset;
                    fruitless = 1;
                }

                await using var file = File.OpenRead(path);
                file.Position = offset;
                await api.SendAsync(
                    HttpMethod.Put, $"datasets/{hash}?{query}&offset={offset}", new StreamContent(file));
                return;
            }
            catch (HttpRequestException error) when (fruitless < MaxFruitlessTries)
            {
                Output.Note($"The upload broke off, and will go on: {error.Message}");
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    private async Task<long> ReceivedAsync(string hash)
    {
        try
        {
            return (await api.SendAsync<UploadProgress>(HttpMethod.Get, $"datasets/{hash}/upload")).Received;
        }
        catch (NotFoundException)
        {
            // A server of an earlier release.
            return 0;
        }
    }
}
