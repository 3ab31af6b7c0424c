using SpdBench.Datasets.Sleep;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Catalogue;

public static class DatasetCatalogue
{
    public static IReadOnlyList<CatalogueEntry> Entries { get; } =
    [
        new GeneratedEntry(
            "synthetic/spd", "Covariance matrices scattered round a centre for each class.", MatrixGenerators.Classes),
        new GeneratedEntry(
            "synthetic/connectomes",
            "Correlation matrices with an age to predict, for regression.",
            MatrixGenerators.Connectomes),
        new GeneratedEntry(
            "synthetic/motor-imagery",
            "EEG-like epochs in which each class weakens the rhythm of one source.",
            SignalGenerators.MotorImagery),
        new GeneratedEntry(
            "synthetic/erp",
            "EEG-like epochs in which each class but the first has an evoked response.",
            SignalGenerators.EvokedResponses),
        new GeneratedEntry(
            "synthetic/nights",
            "Scored nights of EEG-like signals, one for each subject, for sleep staging.",
            GeneratedNights.Draw),
        .. PublishedEntries.All,
    ];

    /// <summary>The entry of that name, in any letter case, or null.</summary>
    public static CatalogueEntry? Find(string name) =>
        Entries.FirstOrDefault(entry => entry.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// The message for a source that is neither in the catalogue nor among <paramref name="uploaded"/>, with the
    /// nearest that is.
    /// </summary>
    public static string Unknown(string name, params IEnumerable<string> uploaded) =>
        Names.Unknown("source", name, Entries.Select(entry => entry.Name).Concat(uploaded));
}
