namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A labelled list to choose one item from.</summary>
public sealed partial class Choice
{
    /// <summary>Stands for null, which MudSelect shows as an empty box. No name is a space of no width.</summary>
    private const string Nothing = "\u200B";

    private readonly string _id = $"choice-{Guid.NewGuid():N}";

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

    private Task ChangeAsync(string? option) =>
        (option ?? Nothing) == (Value ?? Nothing)
            ? Task.CompletedTask
            : ValueChanged.InvokeAsync(option == Nothing ? null : option);
}
