using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Transfer;

namespace SpdBench.Models.Saving;

/// <summary>
/// Says what a model makes of whose samples these are. In a sweep the protocol sees to that; here a name that is also
/// in the training set, or a handful of samples, would change the answers in silence.
/// </summary>
internal sealed class DomainMatch(ModelHeader model, TestSampleUse use, Action<string> warn)
{
    private const string Unnamed = "(new)";

    private bool GoesByDomain => model.Domains.Count > 0;

    public static List<DomainName> DomainsOf(SampleLabels labels) =>
        [.. labels.AllRows().Select(row => new DomainName(labels.Subjects?[row], labels.Sessions?[row])).Distinct()];

    /// <summary>The labels with the columns that training had. Samples that name nobody are one new subject's.</summary>
    public SampleLabels Apply(SampleLabels given)
    {
        var labels = new SampleLabels(given.Count) { Classes = model.Classes, Recordings = given.Recordings };
        if (use.HasFlag(TestSampleUse.Always) && model.Shape.Kind != DataKind.SleepEpochs)
        {
            RequireSeveral(given.Count, "the samples given together");
        }

        if (!GoesByDomain)
        {
            return labels with { Subjects = given.Subjects, Sessions = given.Sessions };
        }

        string[] Filled(string[]? column, string? name) => column ?? [.. Enumerable.Repeat(name ?? Unnamed, given.Count)];
        labels = labels with
        {
            Subjects = model.Domains[0].Subject is null ? null : Filled(given.Subjects, model.AdaptedTo?.Subject),
            Sessions = model.Domains[0].Session is null ? null : Filled(given.Sessions, model.AdaptedTo?.Session),
        };
        CheckAdapted(labels);
        CheckMeasured(labels);
        return labels;
    }

    private static DomainName NameOf(SampleLabels labels, int row, bool bySession) =>
        new(labels.Subjects?[row], bySession ? labels.Sessions?[row] : null);

    private void CheckAdapted(SampleLabels labels)
    {
        if (model.AdaptedTo is not { } target)
        {
            return;
        }

        var names = labels.AllRows().Select(row => NameOf(labels, row, bySession: target.Session is not null));
        if (names.Distinct().Where(name => name != target).ToList() is [var other, ..])
        {
            warn($"the model is adapted to {target}, and not to {other}.");
        }
    }

    private void CheckMeasured(SampleLabels labels)
    {
        if ((use & (TestSampleUse.OfNewSubjects | TestSampleUse.OfNewSessions)) == 0)
        {
            return;
        }

        var bySession = use.HasFlag(TestSampleUse.OfNewSessions);
        var trained = model.Domains.Select(name => bySession ? name : name with { Session = null }).ToHashSet();
        var byKnown = labels.AllRows().CountBy(row => NameOf(labels, row, bySession))
            .ToLookup(domain => trained.Contains(domain.Key));
        if (byKnown[true].Select(domain => domain.Key).Where(name => name != model.AdaptedTo).ToList() is [_, ..] known)
        {
            warn($"the model uses what it measured in training of {LabelText.List(known.Select(name => $"{name}"), 3)}. "
                + "If this is someone else, give another name.");
        }

        if (byKnown[false].OrderBy(domain => domain.Value).ToList() is [var fewest, ..])
        {
            RequireSeveral(fewest.Value, $"the samples of a new {(bySession ? "session" : "subject")}");
        }
    }

    private void RequireSeveral(int count, string which)
    {
        if (count < 2)
        {
            throw new InputException(
                $"the model centres {which} on their own mean, so it cannot label one alone. Give it many at once.");
        }

        warn($"the model centres {which} on their own mean, here of {count:N0}. "
            + "Give it many at once, and of all kinds: each answer depends on the others.");
    }
}
