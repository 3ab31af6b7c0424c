using SpdBench.Datasets.Downloads;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Signals;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Catalogue;

/// <summary>The data sets of the built-in papers.</summary>
internal static class PublishedEntries
{
    private const string RadarAndAfew = "https://www.dropbox.com/s/dfnlx2bnyh3kjwy/data.zip?e=1&dl=1";
    private const string Hdm05 = "https://www.dropbox.com/scl/fi/x2ouxjwqj3zrb1idgkg2g/HDM05.zip?rlkey=4f90ktgzfz28x3i2i4ylu6dvu&dl=1";
    private const string Kalunga = "https://github.com/sylvchev/dataset-ssvep-exoskeleton/archive/faf331c1.zip";
    private const string Physionet = "https://physionet.org/files/eegmmidb/1.0.0";
    private const string FphaFiles = "the train and val folders of FPHA, as in the repository GitWR/DreamNet";
    private const string MamemFiles = "the files U001.mat to U011.mat, as in the repository jjscc/GBWBN";
    private const int PhysionetSubjects = 109;

    private static readonly string[] ImaginedFistRuns = ["04", "08", "12"];

    public static PublishedEntry[] All { get; } =
    [
        new(
            "radar",
            "3000 simulated radar signals in 3 classes, as 20 × 20 covariances (Brooks et al.).",
            spec => spec with { Files = ["**/*_{label}.npy"], Radar = spec.Radar ?? new() },
            (downloads, spec) => downloads.UnpackAsync(spec, RadarAndAfew, "data.zip", inner: "radar.tgz")),
        new(
            "hdm05",
            "2086 motion-capture covariances of 93 × 93 in 117 classes (Müller et al.; as prepared by Huang and Van Gool).",
            spec => spec with { Files = ["**/*_{label}.npy"] },
            (downloads, spec) => downloads.UnpackAsync(spec, Hdm05, "HDM05.zip")),
        new(
            "fpha",
            "1175 hand-action covariances of 63 × 63 in 45 classes, with a given split (Garcia-Hernando et al.). Placed by hand.",
            spec => spec with
            {
                Files = ["**/{split}/{label}/*.mat", "**/{split}/*_{label}.npy"],
                OnInvalid = spec.OnInvalid == OnInvalid.Error ? OnInvalid.Drop : spec.OnInvalid,
            },
            (downloads, spec) => downloads.Require(spec, $"{FphaFiles},"))
        {
            ByHand = FphaFiles,
        },
        new(
            "afew",
            "Covariances of 400 × 400 from films of faces, in 7 emotions, with a given split (Dhall et al.; as prepared by Huang and Van Gool).",
            spec => spec with { Files = ["**/{split}/*_{label}.npy"] },
            (downloads, spec) => downloads.UnpackAsync(spec, RadarAndAfew, "data.zip", inner: "afew.tgz")),
        new(
            "kalunga2016",
            "SSVEP at 13, 17 and 21 Hz, and rest: 12 subjects, 8 channels, in MOABB's three bands (Kalunga, Chevallier et al.).",
            spec => spec with
            {
                Files = ["**/subject{subject}/*_raw.fif"],
                Events = spec.Events
                    ?? new Dictionary<string, string> { ["1"] = "rest", ["2"] = "13Hz", ["3"] = "21Hz", ["4"] = "17Hz" },
                Filter = spec.Filter ?? new FilterBank([new(12.5, 13.5), new(16.5, 17.5), new(20.5, 21.5)]),
                Window = spec.Window ?? [2, 4],
            },
            (downloads, spec) => downloads.UnpackAsync(spec, Kalunga, "dataset-ssvep-exoskeleton.zip")),
        new(
            "mamem",
            "MAMEM-SSVEP-II as MAtt's authors prepared it: 11 subjects, 5 sessions of 100 one-second epochs, 8 channels, 5 classes "
            + "(Oikonomou et al.). Placed by hand.",
            spec => spec with
            {
                Files = ["**/U{subject}.mat"],
                Variables = spec.Variables ?? new() { X = "x_test", Y = "y_test" },
                SamplingRate = spec.SamplingRate ?? 125,

                // Four epochs in a row are cut from one stimulation, so a split that parts them leaks.
                ByPosition = spec.ByPosition ?? new() { Session = [100], Recording = [4] },
            },
            (downloads, spec) => downloads.Require(spec, $"{MamemFiles},"))
        {
            ByHand = MamemFiles,
        },
        new(
            "physionet-mi",
            "Imagined left against right fist: 109 subjects, 64 channels, runs 4, 8 and 12 (Schalk et al., PhysioNet).",
            spec => spec with
            {
                // In the other runs, T1 and T2 stand for other movements.
                Files = [.. ImaginedFistRuns.Select(run => $"S{{subject}}/*R{run}.edf")],
                Events = spec.Events ?? new Dictionary<string, string> { ["T1"] = "left", ["T2"] = "right" },
                Filter = spec.Filter ?? new FilterBank([new(8, 32)]),
                Window = spec.Window ?? [0, 3],

                // A few subjects were recorded at 128 Hz.
                Resample = spec.Resample ?? 160,
            },
            FetchPhysionetAsync),
    ];

    private static async Task FetchPhysionetAsync(DownloadFolder downloads, DatasetSpec spec)
    {
        var subjects = spec.Subjects?.Select(name => LabelText.Number(name) is >= 1 and <= PhysionetSubjects and var number
            && double.IsInteger(number)
            ? (int)number
            : throw new InputException($"physionet-mi has the subjects 1 to {PhysionetSubjects}, and no '{name}'.")).ToArray();
        foreach (var file in
            from subject in subjects ?? Enumerable.Range(1, PhysionetSubjects)
            from run in ImaginedFistRuns
            select $"S{subject:000}/S{subject:000}R{run}.edf")
        {
            await downloads.DownloadAsync($"{Physionet}/{file}", file);
        }
    }
}
