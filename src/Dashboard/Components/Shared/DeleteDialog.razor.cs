using MudBlazor;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>Asks before a deletion.</summary>
public sealed partial class DeleteDialog
{
    /// <summary>What would go.</summary>
    [Parameter]
    public string Summary { get; set; } = "";

    [CascadingParameter]
    private IMudDialogInstance Dialog { get; set; } = null!;
}
