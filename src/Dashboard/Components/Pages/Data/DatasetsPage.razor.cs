using Microsoft.AspNetCore.Components.Forms;
using SpdBench.Dashboard.Components.Shared;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Service;
using SpdBench.Storage.Files;
using SpdBench.Storage.Model;
using SpdBench.Storage.Queries;

namespace SpdBench.Dashboard.Components.Pages.Data;

public sealed partial class DatasetsPage
{
    private const long MaxUploadBytes = 2_000_000_000;

    private Page<DatasetRecord>? _datasets;
    private IBrowserFile? _file;
    private string? _name;
    private string? _task = "classification";
    private string? _onInvalid = "error";

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageNumber { get; set; }

    [Inject]
    private DatasetService Library { get; set; } = null!;

    private Paging Window => Pager.Window(PageNumber, 12);

    protected override async Task LoadAsync() => _datasets = await Library.ListAsync(Window, Closed);

    private Task UploadAsync() => ActAsync(Role.Submit, async _ =>
    {
        var file = _file is { Size: <= MaxUploadBytes } ? _file : throw new InputException(
            $"a page takes files of up to {Words.Bytes(MaxUploadBytes)}. Send a larger one from the command line.");
        var upload = new DatasetUpload(string.IsNullOrWhiteSpace(_name) ? Path.GetFileNameWithoutExtension(file.Name) : _name)
        {
            FileName = file.Name,
            Options = MapNode.Empty.With("task", new ScalarNode(_task ?? ""))
                .With("on_invalid", new ScalarNode(_onInvalid ?? "")),
        };
        await using var content = file.OpenReadStream(MaxUploadBytes, Closed);
        Navigation.NavigateTo(Links.Dataset((await Library.UploadAsync(upload, content, Closed)).Hash));
    });
}
