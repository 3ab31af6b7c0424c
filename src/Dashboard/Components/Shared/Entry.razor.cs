namespace SpdBench.Dashboard.Components.Shared;

/// <summary>
/// A labelled box of text, of one line or several. It takes each key from the browser's own event and never writes it
/// back, since MudTextField's <c>Immediate</c> loses keys when the server is slow to answer.
/// </summary>
public sealed partial class Entry
{
    /// <summary>In characters. The text travels in one message, whose size the server bounds.</summary>
    internal const int MaxLength = 200_000;

    private readonly string _id = $"entry-{Guid.NewGuid():N}";

    /// <summary>The last <see cref="Value"/>, to tell when the page changes it.</summary>
    private string? _given;
    private string? _typed;

    /// <summary>What MudTextField holds, which is behind the box until that is left.</summary>
    private string? _shown;
    private int _resets;

    [Parameter]
    [EditorRequired]
    public string Label { get; set; } = "";

    [Parameter]
    public string? Value { get; set; }

    [Parameter]
    public EventCallback<string?> ValueChanged { get; set; }

    [Parameter]
    public string? Placeholder { get; set; }

    [Parameter]
    public string? Help { get; set; }

    [Parameter]
    public int Lines { get; set; } = 1;

    /// <summary>Whether the text counts only once it is entered or left, and not with every key.</summary>
    [Parameter]
    public bool WaitsForEnter { get; set; }

    /// <summary>The key under which inputs.js keeps the text in the browser.</summary>
    [Parameter]
    public string? KeptAs { get; set; }

    private int Limit => Lines > 1 ? MaxLength : 1000;

    protected override void OnParametersSet()
    {
        if (Value != _given && (Value ?? "").Trim() != (_typed ?? "").Trim())
        {
            // If it holds this text already, only a new box will show it.
            _resets += _shown == Value ? 1 : 0;
            _shown = Value;
            _typed = Value;
        }

        _given = Value;
    }

    private Task TypeAsync(ChangeEventArgs input)
    {
        _typed = input.Value as string;
        return WaitsForEnter ? Task.CompletedTask : ValueChanged.InvokeAsync(_typed);
    }

    private Task LeaveAsync(string? text)
    {
        // MudTextField may report this after the page has put another text in the box.
        if ((text ?? "") != (_typed ?? ""))
        {
            return Task.CompletedTask;
        }

        _shown = text;
        return WaitsForEnter && text != Value ? ValueChanged.InvokeAsync(text) : Task.CompletedTask;
    }
}
