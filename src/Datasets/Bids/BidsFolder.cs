using SpdBench.Datasets.Files;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Bids;

/// <summary>A BIDS data set, or some subjects' folders in one, named under <c>files</c> as a whole.</summary>
internal sealed record BidsFolder(string Root, IReadOnlyList<DataFile> Recordings)
{
    /// <summary>Null unless every entry of <c>files</c> is such a folder. Derivatives and source data are passed over.</summary>
    public static BidsFolder? Named(IReadOnlyList<string> files, string baseFolder)
    {
        string[] folders = [.. files.Select(entry => Path.TrimEndingDirectorySeparator(UserPath.Resolve(entry, baseFolder)))];
        if (!folders.All(Directory.Exists) || files.Any(entry => FilePattern.Matches(entry, baseFolder, IsBinaryData)))
        {
            return null;
        }

        string[] patterns = [.. folders.Select(
            folder => Path.Join(folder, BidsName.IsSubjectFolder(folder) ? "**" : "sub-*/**"))];
        if (patterns.All(pattern => FilePattern.Matches(pattern, baseFolder, IsRecording)))
        {
            var root = BidsName.IsSubjectFolder(folders[0]) ? Path.GetDirectoryName(folders[0])! : folders[0];
            return new(root, FilePattern.Find(patterns, baseFolder, IsRecording));
        }

        return !IsRoot(folders[0]) ? null : throw new InputException(
            "this BIDS folder has no EEG, MEG, iEEG or EMG recording in EDF, BDF, BrainVision, EEGLAB or FIF. "
            + "For fMRI, name the time series or connectomes with a pattern, as in 'sub-{subject}/func/*_timeseries.tsv'.",
            new Place(folders[0]));
    }

    public static bool IsRoot(string folder) => File.Exists(Path.Join(folder, "dataset_description.json"));

    /// <summary>The table that holds the column under <c>columns: {label: …}</c>, if there is such a key.</summary>
    public string? Participants(DatasetSpec spec) =>
        spec.Columns is null or { Label: null, Split: null } ? null : Path.Join(Root, "participants.tsv");

    private static bool IsBinaryData(string path) => FileKinds.IsData(path) && !FileKinds.IsTable(path);

    /// <summary>A recording of the empty room is nobody's, and Neuromag's cross-talk file is no recording.</summary>
    private static bool IsRecording(string path) => BidsName.OfRecording(path) is { } name
        && name.Entities["sub"] != "emptyroom"
        && name.Entities.GetValueOrDefault("acq") != "crosstalk"
        && name.Entities.GetValueOrDefault("task") != "noise";
}
