using MudBlazor;
using SpdBench.Dashboard.Components.Shared;
using SpdBench.Inputs;
using SpdBench.Service;
using SpdBench.Storage.Model;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Dashboard.Components.Pages.Paper;

/// <summary>Runs a paper's recipes on the data that are stored, and says how to get the rest.</summary>
public sealed partial class ReproduceDialog
{
    private const int MaxSeeds = 10_000;

    private readonly HashSet<string> _chosen = [];
    private readonly HashSet<string> _skipped = [];

    /// <summary>Hashes of stored data that are not the checked copy, by the recipe's name for the data set.</summary>
    private readonly Dictionary<string, string> _standIns = [];

    private IReadOnlyList<RecipeData>? _data;
    private string? _seeds;
    private int _edits;

    [Parameter]
    public PaperTable Table { get; set; } = null!;

    /// <summary>The one figure to start with; null for all.</summary>
    [Parameter]
    public PaperCell? Cell { get; set; }

    [CascadingParameter]
    private IMudDialogInstance Dialog { get; set; } = null!;

    [Inject]
    private ReproductionService Recipes { get; set; } = null!;

    [Inject]
    private SweepService SweepService { get; set; } = null!;

    private List<RecipeData> Chosen => [.. _data!.Where(data => _chosen.Contains(data.Recipe.Dataset))];

    private IEnumerable<string> Methods =>
        Chosen.SelectMany(data => data.Recipe.Methods).Select(method => method.Name).Distinct();

    protected override async Task LoadAsync()
    {
        if (_data is not null)
        {
            return;
        }

        var all = await Recipes.FindDataAsync(Table, Closed);
        _data = [.. all.Where(data => Cell is null || data.Recipe.Dataset == Table.RecipeOf(Cell.Dataset)?.Dataset)];

        // Other data are never taken without asking: the same name and shape may hide another filter.
        _chosen.UnionWith(_data.Where(data => data.IsReady).Select(data => data.Recipe.Dataset));
        if (Cell is not null)
        {
            var methods = _data.SelectMany(data => data.Recipe.Methods).Select(method => method.Name);
            _skipped.UnionWith(methods.Where(method => method != Table.RecipeOf(Cell)?.Name));
        }
    }

    private static string NameOf(RecipeData data, string hash) =>
        $"{data.Candidates.First(each => each.Hash == hash).Name} ({hash[..8]})";

    private static string Advice(RecipeSource source) => source.Origin switch
    {
        DataOrigin.Download => $"{source.Text} A server downloads nothing. "
            + "This command downloads the data on your computer, sends them here and runs the recipes:",
        DataOrigin.Upload =>
            $"The recipe needs the stored data set '{source.Text}'. Upload it under Data sets, or from your computer:",
        _ => $"Get {source.Text}. "
            + "This command reads their folder on your computer, sends the data here and runs the recipes:",
    };

    private string Command(RecipeData data)
    {
        var server = $"--server {Words.Argument(Navigation.BaseUri.TrimEnd('/'))}";
        var reproduce =
            $"spdbench reproduce {Words.Argument(Table.Id)} --dataset {Words.Argument(data.Recipe.Dataset)}";
        return data.Source.Origin switch
        {
            DataOrigin.Download => $"{reproduce} {server}",
            DataOrigin.Upload => $"spdbench datasets add {Words.Argument(data.Source.Text)} FILES {server}",
            _ => $"{reproduce} --data FOLDER {server}",
        };
    }

    private bool CanRun(RecipeData data) => data.IsReady || _standIns.ContainsKey(data.Recipe.Dataset);

    private void Toggle(HashSet<string> names, string name)
    {
        names.SymmetricExceptWith([name]);
        _edits++;
    }

    private void StandIn(string name, string? hash)
    {
        if (hash is null)
        {
            _standIns.Remove(name);
            _chosen.Remove(name);
        }
        else
        {
            _standIns[name] = hash;
            _chosen.Add(name);
        }

        _edits++;
    }

    private SweepRequest Request()
    {
        int? seeds = string.IsNullOrWhiteSpace(_seeds) ? null
            : int.TryParse(_seeds, out var count) && count is >= 1 and <= MaxSeeds ? count
            : throw new InputException($"Seeds must be a whole number from 1 to {MaxSeeds:N0}.");
        List<string> methods = [.. Methods.Except(_skipped)];
        return methods.Count > 0
            ? Recipes.RequestFor(Table, Chosen, _standIns, methods, seeds)
            : throw new InputException("Choose a method to run.");
    }

    private Task RunAsync() => ActAsync(Role.Submit, async caller =>
    {
        var (sweep, _) = await SweepService.SubmitAsync(Request(), submittedBy: caller, cancellation: Closed);
        Dialog.Close();
        Navigation.NavigateTo(Links.Sweep(sweep.Id));
    });
}
