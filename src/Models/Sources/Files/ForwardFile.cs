using SpdBench.Datasets.Binary;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources.Files;

/// <summary>The EEG part of MNE's <c>-fwd.fif</c>, in head coordinates.</summary>
/// <param name="Gain">[channels, 3 × sources].</param>
/// <param name="Electrodes">The positions that the file has, in no order.</param>
internal sealed record ForwardFile(DenseMatrix Gain, string[] Channels, SourceSpace Space, Point3[] Electrodes)
{
    private const int SolutionBlock = 352, MatrixBlock = 357;
    private const int ColumnNames = 3503, Solution = 3520, Orientation = 3521, Methods = 3522;
    private const int Eeg = 2, FreeOrientation = 2;

    public static ForwardFile Read(string path) => FifBlock.Read(path, file =>
    {
        var solutions = file.Blocks(SolutionBlock).ToList();
        var eeg = solutions.Find(block => block.Number(Methods) == Eeg) ?? throw new InputException(solutions.Count == 0
            ? "it holds no forward solution. Give MNE's -fwd.fif."
            : "its forward solution is for MEG only, and sources works on EEG. Make it with eeg=True.");
        if (eeg.Number(Orientation) != FreeOrientation || eeg.Frame(FifBlock.CoordinateFrame) != Frame.Head)
        {
            throw new InputException(
                "its forward solution has fixed orientations, or is not in head coordinates. Save one as "
                + "mne.make_forward_solution gives it; the step's 'fixed' then fixes the orientations.");
        }

        var space = SourceSpaceFile.Read(file);
        if (space.Frame == Frame.Mri)
        {
            var toHead = TransFile.Read(file);
            space = space with { Sources = [.. space.Sources.Select(one => one.Moved(toHead))], Frame = Frame.Head };
        }

        // It is stored transposed.
        var matrix = eeg.Blocks(MatrixBlock).FirstOrDefault(block => block.Has(Solution));
        var names = matrix?.Text(ColumnNames).Split(':') ?? [];
        var channels = Array.ConvertAll(names, name => name.Replace("{COLON}", ":"));
        var rows = 3 * space.Sources.Count;
        if (matrix is null || matrix.Shape(Solution) != (rows, channels.Length))
        {
            throw ByteReader.Damaged($"its solution does not fit {space.Sources.Count:N0} sources and its channels");
        }

        LeadField.CheckSize(channels.Length, space.Sources.Count);
        var gain = new DenseMatrix(rows, channels.Length, matrix.Rows(Solution, 0, rows));
        var electrodes = (ElectrodeFile.FifChannels(file) ?? []).Select(channel => channel.Position);
        return new ForwardFile(gain.Transposed(), channels, space, [.. electrodes.Where(WrittenPositions.IsGiven)]);
    });
}
