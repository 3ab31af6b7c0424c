using System.Text.RegularExpressions;

namespace SpdBench.Sweeps.Plans;

/// <summary>The stored files that steps read besides their data: lead fields. They are kept as data sets are.</summary>
public static partial class StoredInputs
{
    public const string LeadFieldKey = "stored_lead_field";

    /// <summary>
    /// Their hashes, wherever they stand: in a pipeline, or among the choices of a search. A user's text cannot look
    /// like one, since its quotes are escaped.
    /// </summary>
    /// <param name="json">A job or an outline, as <see cref="Json.Write"/> gives it.</param>
    public static IEnumerable<string> In(string json) =>
        Reference.Matches(json).Select(match => match.Groups[1].Value).Distinct();

    [GeneratedRegex($"\"{LeadFieldKey}\":\"([0-9a-f]{{64}})\"")]
    private static partial Regex Reference { get; }
}
