using SpdBench.Datasets.Leaks;
using SpdBench.Datasets.Samples;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Planning.Profiles;

/// <summary>What can be said of all samples without reading them again.</summary>
internal static class LabelFindings
{
    private const int MaxCells = 20_000;
    private const int MaxNamed = 8;
    private const int Imbalance = 10;

    /// <summary>Null without subjects, or with too many to show.</summary>
    public static ValueGrid? Counts(SampleChoice choice)
    {
        var groups = choice.Groups.Count;
        if (choice.Subjects.Count < 2 || (long)choice.Subjects.Count * groups > MaxCells)
        {
            return null;
        }

        string[] names = [.. choice.Groups.InNaturalOrder(name => name)];
        int[] columns = [.. choice.Groups.Select(name => Array.IndexOf(names, name))];
        var counts = new float[choice.Subjects.Count * groups];
        foreach (var (subject, group) in choice.SubjectOf.Zip(choice.GroupOf))
        {
            counts[(subject * groups) + columns[group]]++;
        }

        return new(choice.Subjects, names, counts);
    }

    public static IEnumerable<string> Of(SampleLabels labels, SampleChoice choice, RelatedSamples related)
    {
        if (related.Copies.Sum(rows => rows.Length - 1) is > 0 and var copies)
        {
            var owners =
                related.Copies.SelectMany(rows => rows).Select(row => choice.SubjectOf[row]).Distinct().Order();
            var place = choice.Subjects.Count > 1
                ? $", in subject {Listed([.. owners.Select(each => choice.Subjects[each])])}"
                : "";
            yield return $"{copies:N0} of the samples are copies or near copies of others{place}. "
                + "A split that parts them leaks.";
        }

        if (related.Stretches.Sum(stretch => stretch.Rows.Length) is > 0 and var overlapping)
        {
            yield return $"{overlapping:N0} of the epochs overlap in time. A split that parts them leaks.";
        }

        if (related.AlikeReach > 0)
        {
            yield return "Consecutive samples are more alike than others. A shuffled split may flatter the scores.";
        }

        if (labels.Labels is null)
        {
            yield break;
        }

        var sizes = labels.Labels.CountBy(label => label).OrderBy(size => size.Value).ToList();
        if (sizes[^1].Value >= Imbalance * sizes[0].Value)
        {
            yield return $"Class {labels.Classes[sizes[^1].Key]} has {sizes[^1].Value:N0} samples and class "
                + $"{labels.Classes[sizes[0].Key]} has {sizes[0].Value:N0}. Accuracy will say little of the small one.";
        }

        // Where most subjects lack a class, as patients and controls do, that is the design.
        var classesOf = choice.SubjectOf.Zip(labels.Labels).Distinct().CountBy(pair => pair.First);
        var lacking =
            classesOf.Where(subject => subject.Value < sizes.Count).Select(subject => subject.Key).Order().ToList();
        if (lacking.Count > 0 && 2 * lacking.Count <= choice.Subjects.Count)
        {
            yield return $"These subjects lack a class: {Listed(lacking.ConvertAll(each => choice.Subjects[each]))}.";
        }
    }

    public static string Listed(IEnumerable<string> names) => LabelText.List(names, MaxNamed);
}
