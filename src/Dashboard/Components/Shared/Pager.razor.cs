using SpdBench.Storage.Queries;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>The pages of a list, by the address's <c>page</c> key.</summary>
public sealed partial class Pager
{
    [Parameter]
    public int Total { get; set; }

    [Parameter]
    [EditorRequired]
    public Paging Paging { get; set; } = new();

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private int Offset => Paging.Offset;

    private int Size => Paging.Limit;

    private int Number => (Offset / Size) + 1;

    private int Last => Math.Max(1, (Total + Size - 1) / Size);

    /// <summary>The window that a <c>page</c> key asks for; the first for anything but a page's number.</summary>
    internal static Paging Window(string? page, int size) =>
        new(int.TryParse(page, out var number) && number is > 0 and < 1_000_000 ? (number - 1) * size : 0, size);

    private string Link(int number) => Navigation.GetUriWithQueryParameter("page", number);

    private void Open(int number)
    {
        if (number != Math.Min(Number, Last))
        {
            Navigation.NavigateTo(Link(number));
        }
    }
}
