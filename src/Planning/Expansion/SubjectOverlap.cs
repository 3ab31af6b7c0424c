using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps;

namespace SpdBench.Planning.Expansion;

/// <summary>How much of its test subjects a protocol puts into the training and validation sets.</summary>
internal sealed class SubjectOverlap
{
    private readonly bool _namesSubjects;
    private readonly int[] _subjects;
    private readonly int[] _sessions;

    private int _minLabels = int.MaxValue;
    private int _maxLabels;
    private bool _sharesSessions;

    /// <summary>The uses of test samples that some fold calls for.</summary>
    private TestSampleUse _occasions = TestSampleUse.Always;

    public SubjectOverlap(SampleLabels labels, IEnumerable<Fold> folds)
    {
        _namesSubjects = labels.Subjects is not null;
        _subjects = labels.Nested(Grouping.Subject);
        _sessions = labels.Nested(Grouping.Session);
        foreach (var fold in folds)
        {
            Add(fold);
        }
    }

    /// <summary>
    /// Null where there is nothing to say: the data name no subjects, and no test sample is learned from.
    /// </summary>
    public Exposure? Of(TestSampleUse use)
    {
        bool? unlabelled = (use & _occasions) != 0 ? true : use.HasFlag(TestSampleUse.Unknown) ? null : false;
        if (!_namesSubjects)
        {
            return unlabelled == true ? new(null, null, unlabelled) : null;
        }

        return new(_minLabels, _maxLabels, unlabelled) { OtherSessions = _maxLabels > 0 && !_sharesSessions };
    }

    private static HashSet<int> GroupsOf(IEnumerable<int> rows, int[] groups) => [.. rows.Select(row => groups[row])];

    private void Add(Fold fold)
    {
        var labelled = fold.Train.Concat(fold.Validation);
        var counts = labelled.CountBy(row => _subjects[row]).ToDictionary();
        var subjects = GroupsOf(fold.Test, _subjects);
        foreach (var count in subjects.Select(subject => counts.GetValueOrDefault(subject)))
        {
            _minLabels = Math.Min(_minLabels, count);
            _maxLabels = Math.Max(_maxLabels, count);
        }

        var sessions = GroupsOf(fold.Test, _sessions);
        _sharesSessions |= labelled.Any(row => sessions.Contains(_sessions[row]));
        if (!subjects.IsSubsetOf(GroupsOf(fold.Train, _subjects)))
        {
            _occasions |= TestSampleUse.OfNewSubjects;
        }

        if (!sessions.IsSubsetOf(GroupsOf(fold.Train, _sessions)))
        {
            _occasions |= TestSampleUse.OfNewSessions;
        }
    }
}
