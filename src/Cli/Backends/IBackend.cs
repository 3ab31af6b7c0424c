using SpdBench.Service;
using SpdBench.Storage;
using SpdBench.Storage.Files;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Comparisons;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Cli.Backends;

/// <summary>What commands ask, of a server's API or of the database itself.</summary>
internal interface IBackend : IDisposable
{
    /// <summary>Makes a file of this home's data folder known under a name.</summary>
    Task<DatasetRecord> AddDatasetAsync(string hash, DatasetNaming naming);

    Task<IReadOnlyList<DatasetRecord>> DatasetsAsync();

    Task<SweepPreview> ValidateAsync(SweepRequest request);

    Task<SweepStatus> SubmitAsync(SweepRequest request, string? idempotencyKey);

    Task<SweepStatus> StatusAsync(string id);

    /// <summary>The newest first.</summary>
    Task<IReadOnlyList<SweepStatus>> SweepsAsync(int limit);

    Task<SweepStatus> ApplyAsync(string id, SweepAction action);

    Task<SweepReport> ReportAsync(string id);

    Task<byte[]> ExportAsync(string id, string format, string? plot);

    /// <inheritdoc cref="ComparisonService.CompareAsync"/>
    Task<ComparisonReport> CompareAsync(IReadOnlyList<string> sweepIds, string? metric, IReadOnlyList<string> configs);

    Task<IReadOnlyList<WorkerStatus>> WorkersAsync();

    Task<IReadOnlyList<PaperTable>> PapersAsync();

    Task<PaperTable> AddPaperAsync(string fileName, byte[] content, PaperImportOptions options, bool replace);

    /// <param name="recipe">YAML that names no other files than its data.</param>
    Task<PaperTable> AttachRecipeAsync(string id, string recipe, bool replace);

    Task<IReadOnlyList<TokenRecord>> TokensAsync();

    Task<NewToken> CreateTokenAsync(string name, Role role);

    Task RevokeTokenAsync(string id);

    Task<Deletion> DeleteAsync(Deletable kind, string id, bool dryRun);

    Task<Garbage> CollectGarbageAsync(bool dryRun);

    Task<Space> SpaceAsync();

    Task<Move> MoveFilesAsync();

    Task<FileCheck> CheckFilesAsync(bool redo);
}
