using SpdBench.Dashboard.Security;
using SpdBench.Inputs.Documents;
using SpdBench.Service;
using SpdBench.Storage.Files;
using SpdBench.Storage.Model;

namespace SpdBench.Dashboard.Api;

internal static class DatasetApi
{
    private const string Upload = "The body is an `.npz` with `X` and `y`, or a MAT file (say so in `file_name`). `options` holds keys as under `datasets[]`, in YAML or JSON: "
        + "`{task: regression}`. Sweeps name the upload under `source`, by `name` or by the hash in the answer.";

    public static void MapDatasets(this RouteGroupBuilder api)
    {
        var datasets = api.MapGroup("/datasets").WithTags("datasets");
        datasets.MapGet(
            "/",
            ([AsParameters] PageQuery page, DatasetService service, CancellationToken cancellation) => service.ListAsync(page.Paging, cancellation))
            .WithSummary("Data sets, the newest first.");
        datasets.MapGet("/{hash}", async (string hash, DatasetService service, CancellationToken cancellation) =>
            await service.FindAsync(hash, cancellation) ?? throw NotFoundException.Of("data set", hash))
            .ProducesProblem(StatusCodes.Status404NotFound).WithSummary("A data set, by hash or by name.");
        datasets.MapPut(
            "/{hash}",
            (string hash, long? offset, [AsParameters] UploadQuery query) => query.UploadAsync(hash, offset ?? 0))
            .Needs(Role.Submit)
            .Accepts<Stream>("application/octet-stream", "*/*")
            .WithSummary("Uploads a data set whose bytes have this SHA-256.")
            .WithDescription($"{Upload} To go on with an upload that broke off, send the bytes from `offset` on.");
        datasets.MapGet(
            "/{hash}/upload", (string hash, DatasetInbox inbox) => inbox.ProgressOf(hash.ToLowerInvariant()))
            .WithSummary("How many bytes this server has of an upload that broke off.");
        datasets.MapPost(
            "/{hash}/names",
            (string hash, DatasetNaming naming, DatasetService service, CancellationToken cancellation) => service.RegisterAsync(hash, naming, cancellation))
            .Needs(Role.Submit)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Gives stored data another name, without uploading them again.");
        datasets.MapPost("/", ([AsParameters] UploadQuery query) => query.UploadAsync(null, 0))
            .Needs(Role.Submit)
            .Accepts<Stream>("application/octet-stream", "*/*")
            .WithSummary("Uploads a data set.")
            .WithDescription(Upload);
    }

    private sealed record UploadQuery(
        HttpRequest Request, DatasetService Service, string name, string? file_name, string? options, bool? if_free)
    {
        public Task<DatasetRecord> UploadAsync(string? hash, long offset) => Service.UploadAsync(
            new DatasetUpload(name)
            {
                FileName = file_name,
                Hash = hash,
                Offset = offset,
                IfFree = if_free ?? false,
                Options = options is null ? MapNode.Empty : Yaml.Parse(options, "options").AsMap("options"),
            },
            Request.BodyUpTo(DatasetService.MaxUploadBytes - Math.Clamp(offset, 0, DatasetService.MaxUploadBytes)),
            Request.HttpContext.RequestAborted);
    }
}
