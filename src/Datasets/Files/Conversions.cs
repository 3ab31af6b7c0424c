using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Files;

/// <summary>Kinds of file that are not read, each with the Python that converts one. PATH and STEM stand for its path.</summary>
internal static partial class Conversions
{
    private const string Pickled =
        "it is a Python pickle, which is never loaded because it can run code. If you trust it, save its arrays as an .npz";

    private const string SaveLoaded = """
        if not isinstance(data, dict):
            data = dict(zip(["X", "y"], data)) if isinstance(data, tuple) else {"X": data}
        np.savez(STEM + ".npz", **{name: np.asarray(value) for name, value in data.items()})
        """;

    private static readonly JsonSerializerOptions Quoting = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static readonly Conversion[] All =
    [
        new([".pkl", ".pickle"], Pickled, $"""
            import pickle, numpy as np
            data = pickle.load(open(PATH, "rb"), encoding="latin1")
            {SaveLoaded}
            """),
        new([".joblib"], Pickled, $"""
            import joblib, numpy as np
            data = joblib.load(PATH)
            {SaveLoaded}
            """),
        new([".pt", ".pth"], Pickled, $"""
            import torch, numpy as np
            data = torch.load(PATH, map_location="cpu")
            {SaveLoaded}
            """),
        new([".h5", ".hdf5", ".hdf"], "HDF5 is read only as MATLAB writes it. Save its arrays as an .npz", """
            import h5py, numpy as np
            arrays = {}
            def keep(name, item):
                if isinstance(item, h5py.Dataset):
                    text = h5py.check_string_dtype(item.dtype)
                    arrays[name.replace("/", ".")] = np.array(item.asstr()[()], str) if text else item[()]
            h5py.File(PATH, "r").visititems(keep)
            np.savez(STEM + ".npz", **arrays)
            """),
        new([".parquet"], "Parquet is not read. Save the table as CSV", """
            import pandas as pd
            pd.read_parquet(PATH).to_csv(STEM + ".csv", index=False)
            """),
        new([".xdf", ".xdfz"], "XDF is not read. Save its EEG stream and its markers as FIF", """
            import mne, numpy as np, pyxdf
            streams, _ = pyxdf.load_xdf(PATH)
            eeg = next(s for s in streams if s["info"]["type"][0].upper() == "EEG")
            times, rate = eeg["time_stamps"], float(eeg["info"]["nominal_srate"][0])
            info = mne.create_info(eeg["time_series"].shape[1], rate, "eeg")
            raw = mne.io.RawArray(eeg["time_series"].T * 1e-6, info)  # from microvolts
            for s in streams:
                if s["info"]["type"][0].lower().startswith("marker"):
                    for time, (text, *_) in zip(s["time_stamps"], s["time_series"]):
                        if times[0] <= time <= times[-1]:
                            raw.annotations.append(np.searchsorted(times, time) / rate, 0, str(text))
            raw.save(STEM + "_raw.fif")
            """),
        new([".nii", ".nii.gz"], "images are not read. Save the time series of an atlas's regions", """
            import numpy as np
            from nilearn.maskers import NiftiLabelsMasker
            series = NiftiLabelsMasker("YOUR_ATLAS.nii.gz").fit_transform(PATH)
            np.savetxt(STEM + ".1D", series)
            """),
    ];

    public static bool Knows(string path) => Find(path) is not null;

    /// <summary>Why a file is not read, and what to do about it.</summary>
    public static InputException Refusal(string path)
    {
        if (FileKinds.Has(path, ".eeg", ".vmrk", ".fdt"))
        {
            return new("this is one part of a recording. Name its header under 'files': the .vhdr or the .set.");
        }

        if (Find(path) is not { } conversion)
        {
            return new($"this kind of file is not read. These are: {string.Join(", ", FileKinds.Extensions)}.");
        }

        var stem = path[..^conversion.Extensions.First(extension => FileKinds.Has(path, extension)).Length];
        var lines = conversion.Python.Split('\n').Select(line => "    " + WithPaths(line, path, stem));
        return new($"{conversion.Advice}, in Python:\n{string.Join('\n', lines)}");
    }

    private static Conversion? Find(string path) => Array.Find(All, conversion => FileKinds.Has(path, conversion.Extensions));

    /// <summary>A JSON string is a Python string too, so no file name can end the quotation.</summary>
    private static string WithPaths(string line, string path, string stem) =>
        Placeholder().Replace(line, match => JsonSerializer.Serialize(match.Value == "PATH" ? path : stem, Quoting));

    [GeneratedRegex("PATH|STEM")]
    private static partial Regex Placeholder();

    private sealed record Conversion(string[] Extensions, string Advice, string Python);
}
