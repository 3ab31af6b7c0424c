using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Transfer;

/// <summary>What transfer learning takes as one domain, whose samples share a shift that the others lack.</summary>
public enum TransferDomain
{
    Subject,

    /// <summary>One session of one subject.</summary>
    Session,
}

/// <summary>A subject, or a session of a subject.</summary>
internal readonly record struct DomainName(string? Subject, string? Session)
{
    public override string ToString() => (Subject, Session) switch
    {
        (_, null) => $"subject '{Subject}'",
        (null, _) => $"session '{Session}'",
        _ => $"session '{Session}' of subject '{Subject}'",
    };
}

internal static class TransferDomains
{
    public const string Summary = "What a domain is: a subject, or one session of a subject.";

    public static string Word(this TransferDomain by) => by.ToString().ToLowerInvariant();

    public static TestSampleUse OfNewDomains(this TransferDomain by) =>
        by == TransferDomain.Subject ? TestSampleUse.OfNewSubjects : TestSampleUse.OfNewSessions;

    public static void RequireDomains(this Step step, TransferDomain by, SampleLabels labels)
    {
        if ((by == TransferDomain.Subject ? labels.Subjects : labels.Sessions) is null)
        {
            var word = by.Word();
            throw new InputException(
                $"{step.Name()} goes by {word}, but the data set names no {word}s. "
                + $"Put {{{word}}} in 'files', or give a '{word}' variable or label column.");
        }
    }

    /// <summary>The rows of each domain, in order of first appearance.</summary>
    public static ILookup<DomainName, int> Domains(this Step step, TransferDomain by, SampleLabels labels)
    {
        step.RequireDomains(by, labels);
        var sessions = by == TransferDomain.Session ? labels.Sessions : null;
        return labels.AllRows().ToLookup(row => new DomainName(labels.Subjects?[row], sessions?[row]));
    }

    /// <summary>Maps each domain's samples in its own way, and keeps their order and shape.</summary>
    public static SampleSet MapDomains(
        this Step step, TransferDomain by, SampleSet samples, Func<DomainName, SampleSet, SampleMap> mapOf)
    {
        var size = samples.Shape.Size;
        var values = step.Allocate(samples.Count, size);
        foreach (var rows in step.Domains(by, samples.Labels))
        {
            var map = mapOf(rows.Key, samples.Select([.. rows]));
            foreach (var row in rows)
            {
                map(samples[row], values.AsSpan(row * size, size));
            }
        }

        return samples.WithValues(samples.Shape, values);
    }
}
