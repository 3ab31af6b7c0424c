using Microsoft.AspNetCore.Components.Forms;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A labelled place to choose or drop a file. inputs.js sees that an early choice arrives.</summary>
public sealed partial class FileChoice
{
    [Parameter]
    [EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>Endings, separated by commas.</summary>
    [Parameter]
    [EditorRequired]
    public string Accept { get; set; } = "";

    /// <summary>Of the file that the page holds.</summary>
    [Parameter]
    public string? FileName { get; set; }

    [Parameter]
    public bool Disabled { get; set; }

    [Parameter]
    public EventCallback<IBrowserFile> Chosen { get; set; }

    private Task ChooseAsync(IBrowserFile? file) => file is null ? Task.CompletedTask : Chosen.InvokeAsync(file);
}
