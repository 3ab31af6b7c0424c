using SpdBench.Dashboard.Components.Shared;
using SpdBench.Exports.Plots;
using SpdBench.Service;
using SpdBench.Storage.Files;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Dashboard.Components.Pages.Data;

/// <summary>One data set: its checks, its plots and its leaderboards.</summary>
public sealed partial class DatasetPage
{
    private const string Board = "leaderboard";
    private const string Difference = "difference";
    private const string Waiting = "Reading the samples. That takes some seconds the first time.";

    /// <summary>Small data are read within it, and so appear without a second of waiting.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);

    private DatasetRecord? _dataset;
    private string? _view;
    private DatasetProfile? _profile;
    private Leaderboards? _boards;
    private List<Plot> _plots = [];

    [Parameter]
    public string Hash { get; set; } = "";

    protected override bool Changing => _view == Board ? _boards!.IsChanging : _profile is null;

    [SupplyParameterFromQuery(Name = "view")]
    private string? AskedView { get; set; }

    [SupplyParameterFromQuery(Name = "metric")]
    private string? AskedMetric { get; set; }

    [SupplyParameterFromQuery(Name = "protocol")]
    private string? AskedProtocol { get; set; }

    [SupplyParameterFromQuery(Name = "sweep")]
    private string? AskedSweep { get; set; }

    /// <summary>Its place, from 0.</summary>
    [SupplyParameterFromQuery(Name = "channel")]
    private string? AskedChannel { get; set; }

    [SupplyParameterFromQuery(Name = "show")]
    private string? AskedShow { get; set; }

    [SupplyParameterFromQuery(Name = "page")]
    private string? PageNumber { get; set; }

    [Inject]
    private DatasetService Library { get; set; } = null!;

    [Inject]
    private ProfileService Profiles { get; set; } = null!;

    [Inject]
    private LeaderboardService Leaderboards { get; set; } = null!;

    private List<(string? View, string Label)> Views => ViewsOf(_dataset!);

    private Paging MeansWindow => Pager.Window(PageNumber, 6);

    private int Channel =>
        int.TryParse(AskedChannel, out var place) && place >= 0 && place < _profile?.Channels.Count ? place : 0;

    protected override async Task LoadAsync()
    {
        var dataset = await Library.FindAsync(Hash, Closed) ?? throw NotFoundException.Of("data set", Hash);
        var view = ViewsOf(dataset).Find(each => each.View == AskedView).View;
        if (view == Board)
        {
            _boards = await Leaderboards.FindAsync(dataset.Hash, AskedMetric, Closed);
            _dataset = dataset;
            _view = view;
            return;
        }

        var reading = Profiles.ProfileAsync(dataset.Hash);
        await Task.WhenAny(reading, Task.Delay(Patience, Closed));
        _dataset = dataset;
        _view = view;
        _profile = null;
        _profile = reading.IsCompleted ? await reading : null;
        _plots = _profile is null ? [] : [.. Draw(_profile).OfType<Plot>()];
    }

    private static List<(string? View, string Label)> ViewsOf(DatasetRecord dataset)
    {
        List<(string? View, string Label)> views =
        [
            (null, "Checks"), ("means", "Class means"), ("signals", "Signals"), ("map", "Map"), (Board, "Leaderboard"),
        ];
        var kind = dataset.Summary.Kind;
        return views.FindAll(each => each.View switch
        {
            "means" => kind != "vectors",
            "signals" => kind.EndsWith("signals", StringComparison.Ordinal),
            _ => true,
        });
    }

    private Plot?[] Draw(DatasetProfile profile) => _view switch
    {
        "means" => [.. ProfileGrids.Means(profile, MeansWindow.Apply(profile.Means).Items, AskedShow == Difference)],
        "signals" =>
        [
            ProfilePlots.Responses(profile, Channel),
            ProfilePlots.Spectra(profile, Channel),
            ProfilePlots.ChannelSpectra(profile),
        ],
        "map" => [ProfilePlots.Map(profile, bySubject: false), ProfilePlots.Map(profile, bySubject: true)],
        _ => [ProfileGrids.Power(profile), ProfileGrids.Counts(profile)],
    };

    private IEnumerable<string> Notes(DatasetProfile profile)
    {
        if (_view == "means")
        {
            yield return $"Log-Euclidean means, from {profile.Basis}. "
                + "Each channel is scaled so that the mean of all samples has ones on its diagonal.";
        }

        if (_view is not null)
        {
            yield return "Test samples are among these. A channel or band that is chosen from them flatters the score.";
        }

        if (_dataset!.Summary.Classes.Count == 0)
        {
            yield return "The targets are numbers, so their thirds stand in for classes.";
        }

        foreach (var omission in profile.Omissions)
        {
            yield return omission;
        }
    }
}
