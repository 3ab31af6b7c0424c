using SpdBench.Datasets.Files;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Splits;

public enum ProtocolKind
{
    Given,
    Holdout,
    Kfold,
    GroupKfold,
    LeaveOneOut,
    Folds,
    StratifiedGroupKfold,
    TimeKfold,
    CrossDataset,
}

/// <summary>What to do with a subject who has too few samples, sessions or recordings for a protocol.</summary>
public enum OnTooFew
{
    Error,
    Skip,
}

/// <summary>How a data set is split into training and test sets. A key that is not its kind's is null.</summary>
public sealed class Protocol : IValidated
{
    private const int MaxCurvePoints = 20;

    [Parameter("given: the data's own split; holdout: one random split; kfold; group_kfold; stratified_group_kfold; "
        + "time_kfold: blocks of consecutive samples; leave_one_out; folds: listed by name; "
        + "cross_dataset: train on other data sets.")]
    public ProtocolKind Kind { get; init; } = ProtocolKind.Kfold;

    [Parameter("holdout: the fraction tested on, 0.2 unless given.", Positive = true, Max = 1)]
    public double? Test { get => field ?? (Kind == ProtocolKind.Holdout ? 0.2 : null); init; }

    [Parameter("holdout: the fraction kept out of training, for validation.", Min = 0, Max = 1)]
    public double? Validation { get => field ?? (Kind == ProtocolKind.Holdout ? 0 : null); init; }

    [Parameter("holdout: one seed for the split, in place of each run's own.", Min = 0, Max = uint.MaxValue)]
    public long? SplitSeed { get; init; }

    [Parameter("Every kind of kfold: the number of folds, 5 unless given.", Min = 2, Max = 1000)]
    public int? Folds { get => field ?? (Kind is ProtocolKind.Kfold or ProtocolKind.TimeKfold || IsGroupKfold ? 5 : null); init; }

    [Parameter("kfold and time_kfold: cross-validate inside each subject, or inside each session or recording of each subject. "
        + "folds: with subject, the listed sessions or recordings are those of each subject alone.")]
    public Grouping? Per { get; init; }

    [Parameter(
        "Whether the seed shuffles the samples of kfold (true unless given), "
        + "or the groups of stratified_group_kfold (false), or draws the calibration trials (false).")]
    public bool? Shuffle { get => field ?? (Kind == ProtocolKind.Kfold ? true : null); init; }

    [Parameter("group_kfold, stratified_group_kfold, leave_one_out and folds: what is kept together; the subject unless given.")]
    public Grouping? By { get => field ?? (TestsOneGroup || IsGroupKfold ? Grouping.Subject : null); init; }

    [Parameter("folds: a JSON or YAML file that holds what 'sets' would.")]
    public string? File { get; init; }

    [Parameter("folds: each fold's name, with its train, validation and test lists.")]
    public IReadOnlyDictionary<string, NamedFold>? Sets { get; init; }

    [Parameter("Subjects kept out of every fold, and tested once by a model trained on all the others.")]
    public IReadOnlyList<string> HeldOut { get; init; } = [];

    [Parameter(
        "time_kfold: the samples on each side of a test block that are not trained on; as many as overlap it, unless given.",
        Min = 0,
        AddedLater = true)]
    public int? Gap { get; init; }

    [Parameter("Keep copies, near copies and overlapping epochs on one side of every split.", AddedLater = true)]
    public bool KeepTogether { get; init; }

    [Parameter(
        "What to do with a subject who has too few samples, sessions or recordings for the folds within each subject.",
        AddedLater = true)]
    public OnTooFew OnTooFew { get; init; }

    [Parameter(
        "leave_one_out and cross_dataset: the labelled trials of each class that the test subject gives to training. "
        + "A list makes a curve.",
        Min = 0,
        AddedLater = true)]
    public IReadOnlyList<int> Calibration { get; init; } = [];

    [Parameter(
        "With calibration: the trials of each class that are never tested on; the largest calibration unless given.",
        Min = 0,
        AddedLater = true)]
    public int? Reserve { get; init; }

    [Parameter(
        "How much of each training set is used: a fraction up to 1, or a number of samples. A list makes a curve.",
        Positive = true,
        Max = DataLimits.MaxSamples,
        AddedLater = true)]
    public IReadOnlyList<double> TrainSize { get; init; } = [];

    [Parameter("cross_dataset: the names of the sweep's data sets to train on.", AddedLater = true)]
    public IReadOnlyList<string> TrainOn { get; init; } = [];

    /// <summary>Whether two seeds may give different folds.</summary>
    internal bool DependsOnSeed =>
        Shuffle == true || TrainSize.Count > 0 || (Kind == ProtocolKind.Holdout && SplitSeed is null);

    private bool IsGroupKfold => Kind is ProtocolKind.GroupKfold or ProtocolKind.StratifiedGroupKfold;

    private bool TestsOneGroup => Kind is ProtocolKind.LeaveOneOut or ProtocolKind.CrossDataset;

    public void Validate()
    {
        string[] calibrating = Calibration.Count > 0 ? ["calibration", "reserve", "shuffle"] : ["calibration"];
        string[] own = Kind switch
        {
            ProtocolKind.Given => [],
            ProtocolKind.Holdout => ["test", "validation", "split_seed"],
            ProtocolKind.Kfold => ["folds", "per", "shuffle", "on_too_few"],
            ProtocolKind.GroupKfold => ["folds", "by"],
            ProtocolKind.StratifiedGroupKfold => ["folds", "by", "shuffle"],
            ProtocolKind.TimeKfold => ["folds", "per", "gap", "on_too_few"],
            ProtocolKind.LeaveOneOut => ["by", "on_too_few", .. calibrating],
            ProtocolKind.CrossDataset => ["train_on", "by", .. calibrating],
            _ => ["file", "sets", "by", "per", "on_too_few"],
        };
        var json = ParameterSet.ToJson(this);
        string[] allowed = ["kind", .. own, "held_out", "keep_together", "train_size"];
        if (json.FirstOrDefault(entry => entry.Value is not null && !allowed.Contains(entry.Key)).Key is { } stray)
        {
            throw new InputException(
                $"'{stray}' does not belong to a protocol of kind {json["kind"]}, whose keys are: {string.Join(", ", allowed)}.");
        }

        if (Test + Validation >= 1)
        {
            throw new InputException(
                $"test ({Test}) and validation ({Validation}) leave nothing to train on. They are fractions, and must add up to less than 1.");
        }

        var isWithinSubjects = Per == Grouping.Subject && By is Grouping.Session or Grouping.Recording;
        if (Kind == ProtocolKind.Folds && Per is not null && !isWithinSubjects)
        {
            throw new InputException("a protocol of kind folds takes only 'per: subject', with 'by: session' or 'by: recording'.");
        }

        if (Kind == ProtocolKind.Folds && Per is null && OnTooFew != default)
        {
            throw new InputException("in a protocol of kind folds, 'on_too_few' needs 'per: subject'.");
        }

        if (Kind == ProtocolKind.Folds && (File is null ? Sets is not { Count: > 0 } : Sets is not null))
        {
            throw new InputException("a protocol of kind folds needs either 'file' or at least one fold under 'sets'.");
        }

        if (Kind == ProtocolKind.CrossDataset && (TrainOn.Count == 0 || HeldOut.Count > 0 || By != Grouping.Subject))
        {
            throw new InputException(
                "a protocol of kind cross_dataset needs 'train_on', the name of another data set. "
                + "It tests subject by subject, and takes no 'held_out'.");
        }

        ValidateAmounts();
    }

    /// <summary>The folds for one seed.</summary>
    /// <exception cref="InputException">These samples cannot be split in this way.</exception>
    public IReadOnlyList<Fold> Split(SampleLabels labels, uint seed) => KeepTogether
        ? throw new InputException("'keep_together' needs the samples' values, and so works only in a sweep.")
        : new BoundProtocol(this).Split(labels, seed).Folds;

    /// <summary>
    /// The same protocol with the content of <see cref="File"/> in <see cref="Sets"/>, so that it names no path.
    /// </summary>
    public Protocol Inline(string baseFolder) => File is null
        ? this
        : ParameterSet.Bind<Protocol>(
            Node.FromJson(ParameterSet.ToJson(this))
                .AsMap("protocol")
                .Without("file")
                .With("sets", Yaml.Read(UserPath.Resolve(File, baseFolder))),
            "protocol");

    private void ValidateAmounts()
    {
        var problem = this switch
        {
            { Calibration.Count: > 1, TrainSize.Count: > 1 } =>
                "only one of 'calibration' and 'train_size' may be a list.",
            { Calibration.Count: > MaxCurvePoints } or { TrainSize.Count: > MaxCurvePoints } =>
                $"a curve may have {MaxCurvePoints} points.",
            _ when Calibration.Distinct().Count() < Calibration.Count
                || TrainSize.Distinct().Count() < TrainSize.Count =>
                "a curve lists one amount twice.",
            _ when TrainSize.Any(size => size > 1) && !TrainSize.All(size => size > 1 && double.IsInteger(size)) =>
                "'train_size' takes either fractions up to 1, or whole numbers of samples from 2.",
            _ when Calibration.Any(trials => trials > Reserve) =>
                $"'reserve' must be at least {Calibration.Max()}, the calibration.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }
}
