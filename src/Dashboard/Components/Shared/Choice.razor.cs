namespace SpdBench.Dashboard.Components.Shared;

/// <summary>The browser's own list, which keyboards, phones and screen readers all know.</summary>
public sealed partial class Choice
{
    [Parameter]
    [EditorRequired]
    public string Label { get; set; } = "";

    [Parameter]
    [EditorRequired]
    public IEnumerable<string> Options { get; set; } = [];

    [Parameter]
    public string? Value { get; set; }

    [Parameter]
    public EventCallback<string?> ValueChanged { get; set; }

    /// <summary>What the choice of nothing is called, where that is allowed.</summary>
    [Parameter]
    public string? None { get; set; }

    [Parameter]
    public string? Help { get; set; }

    [Parameter]
    public Func<string, string> Show { get; set; } = option => option;

    private Task ChangeAsync(ChangeEventArgs change) =>
        ValueChanged.InvokeAsync(change.Value is string { Length: > 0 } option ? option : null);
}
