using System.Text.Json.Nodes;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Dashboard.Components.Pages.Draft;

/// <summary>Edits a draft. Steps, presets and parameters all come from the catalogue.</summary>
public sealed partial class SweepForm
{
    private ModelCatalogue? _catalogue;
    private JsonObject? _protocolSchema;

    /// <summary>The key of the lists of steps, which go back to "Choose…" when it changes.</summary>
    private int _stepsAdded;

    [Parameter]
    [EditorRequired]
    public SweepDraft Draft { get; set; } = null!;

    [Parameter]
    [EditorRequired]
    public IReadOnlyList<string> Papers { get; set; } = [];

    [Parameter]
    [EditorRequired]
    public IReadOnlyList<string> Sources { get; set; } = [];

    [Parameter]
    public EventCallback Changed { get; set; }

    [Inject]
    private ISweepPlanner Planner { get; set; } = null!;

    private ModelCatalogue Catalogue => _catalogue ??= Planner.Catalogue;

    private JsonObject ProtocolSchema =>
        _protocolSchema ??= Planner.SweepSchema["definitions"]!["protocol"]!["anyOf"]![0]!.AsObject();

    private ModelInfo Model(string name) => Catalogue.Steps.First(step => step.Name == name);

    private string Describe(string name) => $"{name} (takes {string.Join(" or ", Model(name).Takes).Replace('_', ' ')})";

    /// <summary>A pipeline ends in one predictor: a new one takes the old one's place, and other steps go before it.</summary>
    private void Add(ConfigDraft config, string? name)
    {
        if (Catalogue.Steps.FirstOrDefault(step => step.Name == name) is { } model)
        {
            config.Steps.RemoveAll(step => model.Predicts && Model(step.Name).Predicts);
            config.Steps.Insert(config.Steps.Count(step => !Model(step.Name).Predicts), new(model.Name, []));
            _stepsAdded++;
        }
    }

    private Task ToggleAsync(string source) => EditAsync(() =>
    {
        if (!Draft.Sources.Remove(source))
        {
            Draft.Sources.Add(source);
        }
    });

    private Task EditAsync(Action edit)
    {
        edit();
        return NotifyAsync();
    }

    private Task NotifyAsync() => Changed.InvokeAsync();
}
