using System.Data.Common;
using Microsoft.AspNetCore.Components.Authorization;
using MudBlazor;
using SpdBench.Dashboard.Security;
using SpdBench.Inputs;
using SpdBench.Service;
using SpdBench.Storage.Housekeeping;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Model;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>
/// A page that loads its data from its address, and again every second while that can change.
/// It keeps no other state that matters, so every view can be shared and survives a restart.
/// </summary>
public abstract class LivePage : ComponentBase, IDisposable
{
    private readonly CancellationTokenSource _closed = new();
    private Task _loading = Task.CompletedTask;
    private string? _loadProblem;
    private string? _actionProblem;
    private bool _deleted;

    [Inject]
    protected NavigationManager Navigation { get; set; } = null!;

    [Inject]
    protected IDialogService Dialogs { get; set; } = null!;

    protected CancellationToken Closed => _closed.Token;

    /// <summary>What went wrong with the last action or load, in the user's terms.</summary>
    protected string? Problem => _actionProblem ?? _loadProblem;

    /// <summary>Whether an action is under way.</summary>
    protected bool Busy { get; private set; }

    protected virtual bool Changing => false;

    [CascadingParameter]
    private Task<AuthenticationState> Caller { get; set; } = null!;

    [Inject]
    private HousekeepingService Housekeeping { get; set; } = null!;

    public void Dispose()
    {
        _closed.Cancel();
        GC.SuppressFinalize(this);
    }

    protected abstract Task LoadAsync();

    protected override Task OnParametersSetAsync() => ReloadAsync();

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        while (firstRender && !Closed.IsCancellationRequested)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), Closed);
            if (Changing || _loadProblem is not null)
            {
                await ReloadAsync();
                StateHasChanged();
            }
        }
    }

    /// <summary>
    /// Does something on the caller's behalf, given their token's name, if their role allows it. Hiding a button is not
    /// a check.
    /// </summary>
    protected async Task ActAsync(Role role, Func<string?, Task> action)
    {
        if (Busy)
        {
            return;
        }

        Busy = true;
        var caller = (await Caller).User;
        _actionProblem = caller.May(role)
            ? await ExplainAsync(() => action(caller.Identity?.Name))
            : $"That needs a token with the {Words.Of(role)} role.";
        Busy = false;
        await ReloadAsync();
        StateHasChanged();
    }

    /// <summary>Says what would go and asks, and then deletes it and leaves for another page.</summary>
    protected async Task DeleteAsync(Deletable kind, string id, string nextAddress)
    {
        Deletion? planned = null;
        await ActAsync(Role.Admin, async _ => planned = await Housekeeping.DeleteAsync(kind, id, dryRun: true, Closed));
        if (planned is null)
        {
            return;
        }

        var question = await Dialogs.ShowAsync<DeleteDialog>(
            "Delete for good?", new DialogParameters<DeleteDialog> { { dialog => dialog.Summary, planned.Summary } });
        if (await question.Result is { Canceled: false } && !Closed.IsCancellationRequested)
        {
            await ActAsync(Role.Admin, async _ =>
            {
                await Housekeeping.DeleteAsync(kind, id, dryRun: false, Closed);
                _deleted = true;
                Navigation.NavigateTo(nextAddress, replace: true);
            });
        }
    }

    protected async Task<bool> MayAsync(Role role) => (await Caller).User.May(role);

    /// <summary>This page's address with some of its query changed; null removes a key.</summary>
    protected string With(
        params (string Key, object? Value)[] changes) => Navigation.GetUriWithQueryParameters(changes.ToDictionary());

    protected void Go(params (string Key, object? Value)[] changes) => Navigation.NavigateTo(With(changes), replace: true);

    /// <summary>Runs some work, and gives the message of an error that the user can understand, or null.</summary>
    protected static async Task<string?> ExplainAsync(Func<Task> work)
    {
        try
        {
            await work();
            return null;
        }
        catch (Exception error) when (error is InputException or NotFoundException or ConflictException)
        {
            return error.Message;
        }
        catch (Exception error) when ((error as DbException ?? error.InnerException as DbException) is { IsTransient: true })
        {
            return "The database cannot be reached just now.";
        }
        catch (IOException error)
        {
            return $"A file could not be read or written: {error.Message}";
        }
    }

    /// <summary>Loads take turns, so that a slow one for the last address cannot overwrite this one's.</summary>
    private Task ReloadAsync() => _loading = LoadAfterAsync(_loading);

    private async Task LoadAfterAsync(Task previous)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (_deleted)
        {
            return;
        }

        _loadProblem = Uri.UnescapeDataString(Navigation.Uri).Contains('\0')
            ? "This address is not valid."
            : await ExplainAsync(LoadAsync);
    }
}
