namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A labelled box of text, of one line or several.</summary>
public sealed partial class Entry
{
    /// <summary>In characters. The text travels in one message, whose size the server bounds.</summary>
    internal const int MaxLength = 200_000;

    private readonly string _id = $"entry-{Guid.NewGuid():N}";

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
}
