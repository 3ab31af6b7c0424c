using System.Text.Json;
using SpdBench.Service;
using SpdBench.Storage;
using SpdBench.Storage.Files;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Cli.Backends;

/// <summary>A server, through its API.</summary>
internal sealed class RemoteBackend(string url, string? token, Home home, CancellationToken cancellation) : IBackend
{
    private readonly ApiClient _api = new(url, token, cancellation);

    public Uri Url => _api.Root;

    public async Task<DatasetRecord> AddDatasetAsync(string hash, DatasetNaming naming)
    {
        Task<DatasetRecord> NameAsync() => _api.SendAsync<DatasetRecord>(HttpMethod.Post, $"datasets/{hash}/names", Body(naming));
        try
        {
            return await NameAsync();
        }
        catch (NotFoundException)
        {
            await new DatasetSender(_api, cancellation)
                .SendAsync(home.Data.PathOf(hash), hash, Query(new { naming.Name, naming.IfFree }));
            return await NameAsync();
        }
    }

    public Task<IReadOnlyList<DatasetRecord>> DatasetsAsync() => ListAsync<DatasetRecord>("datasets");

    public Task<SweepPreview> ValidateAsync(SweepRequest request) =>
        _api.SendAsync<SweepPreview>(HttpMethod.Post, "sweeps/validate", Body(request));

    public Task<SweepStatus> SubmitAsync(
        SweepRequest request,
        string? idempotencyKey) => _api.SendAsync<SweepStatus>(HttpMethod.Post, "sweeps", Body(request), idempotencyKey);

    public Task<SweepStatus> StatusAsync(string id) => _api.SendAsync<SweepStatus>(HttpMethod.Get, $"sweeps/{Escape(id)}");

    public Task<IReadOnlyList<SweepStatus>> SweepsAsync(int limit) => ListAsync<SweepStatus>("sweeps", limit);

    public Task<SweepStatus> ApplyAsync(string id, SweepAction action) =>
        _api.SendAsync<SweepStatus>(HttpMethod.Post, $"sweeps/{Escape(id)}/{Json.Word(action)}");

    public Task<SweepReport> ReportAsync(string id) => _api.SendAsync<SweepReport>(HttpMethod.Get, $"sweeps/{Escape(id)}/report");

    public Task<byte[]> ExportAsync(string id, string format, string? plot) =>
        _api.SendAsync(HttpMethod.Get, $"sweeps/{Escape(id)}/export?{Query(new { format, plot })}");

    public Task<ComparisonReport> CompareAsync(IReadOnlyList<string> sweepIds, string? metric, IReadOnlyList<string> configs)
    {
        string[] query =
        [
            .. sweepIds.Select(id => $"sweep={Escape(id)}"),
            .. configs.Select(name => $"config={Escape(name)}"),
            Query(new { metric }),
        ];
        return _api.SendAsync<ComparisonReport>(HttpMethod.Get, $"compare?{string.Join('&', query)}");
    }

    public Task<IReadOnlyList<WorkerStatus>> WorkersAsync() => ListAsync<WorkerStatus>("workers");

    public Task<IReadOnlyList<PaperTable>> PapersAsync() => ListAsync<PaperTable>("papers");

    public Task<PaperTable> AddPaperAsync(string fileName, byte[] content, PaperImportOptions options, bool replace) =>
        _api.SendAsync<PaperTable>(
            HttpMethod.Post,
            $"papers{(replace ? "/replace" : "")}?file_name={Escape(fileName)}&{Query(options)}",
            new ByteArrayContent(content));

    public Task<PaperTable> AttachRecipeAsync(string id, string recipe, bool replace) =>
        _api.SendAsync<PaperTable>(
            HttpMethod.Post, $"papers/{Escape(id)}/recipe{(replace ? "/replace" : "")}", new StringContent(recipe));

    public Task<IReadOnlyList<TokenRecord>> TokensAsync() => ListAsync<TokenRecord>("tokens");

    public Task<NewToken> CreateTokenAsync(string name, Role role) =>
        _api.SendAsync<NewToken>(HttpMethod.Post, "tokens", Body(new { name, role }));

    public Task RevokeTokenAsync(string id) => _api.SendAsync(HttpMethod.Delete, $"tokens/{Escape(id)}");

    public Task<Deletion> DeleteAsync(Deletable kind, string id, bool dryRun) =>
        _api.SendAsync<Deletion>(HttpMethod.Delete, $"{Json.Word(kind)}/{Escape(id)}?dry_run={dryRun}");

    public Task<Garbage> CollectGarbageAsync(bool dryRun) =>
        _api.SendAsync<Garbage>(HttpMethod.Post, $"gc?dry_run={dryRun}");

    public Task<Space> SpaceAsync() => _api.SendAsync<Space>(HttpMethod.Get, "files");

    public Task<Move> MoveFilesAsync() => _api.SendAsync<Move>(HttpMethod.Post, "files/move");

    public Task<FileCheck> CheckFilesAsync(bool redo) => _api.SendAsync<FileCheck>(HttpMethod.Post, $"files/check?redo={redo}");

    public void Dispose() => _api.Dispose();

    private static string Escape(string text) => Uri.EscapeDataString(text);

    private static string Query<T>(T values) =>
        string.Join('&', JsonSerializer.SerializeToNode(values, Json.Options)!.AsObject()
            .Where(pair => pair.Value is not null)
            .Select(pair => $"{pair.Key}={Escape(pair.Value!.ToString())}"));

    private static StringContent Body<T>(T value) => new(Json.Write(value), null, "application/json");

    private async Task<IReadOnlyList<T>> ListAsync<T>(
        string path,
        int limit = Paging.MaxLimit) => (await _api.SendAsync<Page<T>>(HttpMethod.Get, $"{path}?limit={limit}")).Items;
}
