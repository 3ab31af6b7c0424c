namespace SpdBench.Dashboard.Components.Shared;

/// <summary>A page's views as tabs, chosen by the address's <c>view</c> key.</summary>
public sealed partial class ViewTabs
{
    [Parameter]
    [EditorRequired]
    public IReadOnlyList<(string? View, string Label)> Views { get; set; } = [];

    [Parameter]
    public string? Shown { get; set; }

    /// <summary>Links to other pages, beside the tabs.</summary>
    [Parameter]
    public RenderFragment? Aside { get; set; }

    /// <summary>The view that is shown.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private int Active => Views.Index().FirstOrDefault(each => each.Item.View == Shown).Index;

    private void Open(string? view) => Navigation.NavigateTo(
        Navigation.GetUriWithQueryParameters(new Dictionary<string, object?> { ["view"] = view, ["page"] = null }));
}
