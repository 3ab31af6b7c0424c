using Microsoft.AspNetCore.Components.Forms;
using SpdBench.Dashboard.Components.Shared;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;
using SpdBench.Service;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Dashboard.Components.Pages.Paper;

public sealed partial class ImportPage
{
    private const string StandardErrorWord = "A standard error";

    private const string Example = "Method     Radar          HDM05\nSPDNet     93.25 ± 1.10   59.13 ± 0.67\nSPDNetBN   94.85 ± 0.99   66.72 ± 0.52";

    private PaperImportOptions _options = new();
    private string? _pasted;
    private (string Name, byte[] Content)? _file;
    private string? _count;
    private string? _margin;
    private bool _replace;
    private PaperTable? _preview;
    private IReadOnlyList<string> _warnings = [];
    private string? _refusal;

    [Inject]
    private PaperService Library { get; set; } = null!;

    protected override Task LoadAsync() => Task.CompletedTask;

    private static IEnumerable<string> Choices<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(value => Words.Of(value));

    private static string? WordFor(Enum? value) => value is null ? null : Words.Of(value);

    private void Paste(string? text)
    {
        _pasted = text;
        _file = null;
        Read(_options);
    }

    private Task ChooseAsync(IBrowserFile file) => ActAsync(Role.Submit, async _ =>
    {
        var content = file.Size <= PaperImport.MaxBytes
            ? new byte[file.Size]
            : throw new InputException($"{file.Name} is larger than the limit of {Words.Bytes(PaperImport.MaxBytes)}.");
        await using var stream = file.OpenReadStream(PaperImport.MaxBytes, Closed);
        await stream.ReadExactlyAsync(content, Closed);
        _pasted = null;
        _file = (file.Name, content);
        Read(_options);
    });

    private void Read(PaperImportOptions options)
    {
        _options = options;
        _preview = null;
        _refusal = null;
        _warnings = [];
        try
        {
            options = options with
            {
                N = string.IsNullOrWhiteSpace(_count) ? null
                    : int.TryParse(_count, out var n) ? n
                    : throw new InputException("n must be a whole number."),
                Margin = string.IsNullOrWhiteSpace(_margin) ? null : Numbers.Parse(_margin).Figure,
            };
            _warnings = _file is { } file ? PaperImport.Warnings(file.Name, file.Content) : [];
            _preview = _file is var (name, content) ? PaperImport.FromBytes(name, content, options)
                : string.IsNullOrWhiteSpace(_pasted) ? null
                : PaperImport.FromText(_pasted, options);
        }
        catch (InputException error)
        {
            _refusal = error.Message;
        }
    }

    private Task SaveAsync() => _preview is not { } table ? Task.CompletedTask
        : ActAsync(
            _replace ? Role.Admin : Role.Submit,
            async _ => Navigation.NavigateTo(Links.Paper((await Library.AddAsync(table, _replace, Closed)).Id)));
}
