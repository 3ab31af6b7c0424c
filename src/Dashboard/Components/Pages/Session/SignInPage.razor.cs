namespace SpdBench.Dashboard.Components.Pages.Session;

public sealed partial class SignInPage
{
    [SupplyParameterFromQuery(Name = "return")]
    private string? Return { get; set; }

    [SupplyParameterFromQuery(Name = "failed")]
    private string? Failed { get; set; }
}
