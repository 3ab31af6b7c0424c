using SpdBench.Inputs;
using SpdBench.Models.Sources.Files;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources;

/// <summary>A conductor, its electrodes and its sources, brought into head coordinates and checked to fit.</summary>
/// <param name="Description">Topics, each with a line of text.</param>
internal sealed record HeadModel(
    IConductor Conductor,
    Electrodes Electrodes,
    IReadOnlyList<Source> Sources,
    IReadOnlyList<KeyValuePair<string, string>> Description)
{
    /// <summary>Only electrodes that are this near to the scalp show that no coregistration is needed.</summary>
    private const double ExactFit = 0.003;

    public static HeadModel Read(HeadFiles files, Action<string> warn)
    {
        Action<string> WarnOf(string path) => text => warn($"{Path.GetFileName(path)}: {text}");
        var electrodes = ElectrodeFile.Read(files.Electrodes!, WarnOf(files.Electrodes!));
        var space = files.Sources is null ? null : SourceSpaceFile.Read(files.Sources);
        var toHead = files.Trans switch
        {
            null => null,
            HeadFiles.Identity => RigidMotion.Identity,
            var path => TransFile.Read(path),
        };

        IConductor conductor;
        string head;
        if (files.Bem is null)
        {
            var spheres = files.Sphere!.Given ?? (electrodes.AreFromNames
                ? StandardHead.Spheres
                : InputException.At(new Place(files.Electrodes!), () => ConcentricSpheres.Fit(electrodes.Positions)));
            if (electrodes.AreFromNames)
            {
                WarnOf(files.Electrodes!)("it has no positions, so the electrodes are placed by their names.");
                electrodes = electrodes with { Positions = OnSphere(electrodes, spheres) };
            }

            space ??= new(StandardHead.Grid(spheres), Frame.Head, new Dictionary<string, int>());
            conductor = spheres;
            head = $"four spheres round {spheres.Centre}, the outermost of radius {spheres.Radius * 1000:0} mm";
        }
        else
        {
            var (bem, frame) = BemFile.Read(files.Bem, WarnOf(files.Bem));
            if (electrodes.AreFromNames)
            {
                throw new InputException(
                    $"it has no positions of electrodes, and {files.Key("bem")} needs measured ones.",
                    new Place(files.Electrodes!));
            }

            if (frame == Frame.Mri)
            {
                toHead ??= AssumeSameFrames(files, bem, electrodes, warn);
                RefuseInverted(files, bem, toHead, electrodes);
                bem = bem.Moved(toHead);
            }

            conductor = bem;
            head = $"surfaces of {string.Join(", ", bem.Surfaces.Select(surface => surface.Faces.Count))} triangles; "
                + $"{string.Join(", ", bem.Conductivities.Select(sigma => $"{sigma:G3}"))} S/m"
                + (bem.ReadSolution is null ? "" : "; solved already");
        }

        var sources = Atlas.Apply(space!, files.Annot, warn).Sources;
        if (space!.Frame == Frame.Mri)
        {
            toHead = toHead ?? throw NeedsTrans(files, "sources");
            sources = [.. sources.Select(source => source.Moved(toHead))];
        }

        var distance = InputException.At(
            new Place(files.Electrodes!), () => electrodes.CheckOnScalp(conductor, WarnOf(files.Electrodes!)));
        return new(conductor, electrodes, sources,
        [
            new("head", head),
            new("fit", $"the median electrode is {distance * 1000:0.0} mm from the scalp"),
        ]);
    }

    private static Point3[] OnSphere(Electrodes electrodes, ConcentricSpheres spheres) =>
        [.. electrodes.Names.Select(name => spheres.Centre + (TenFive.Find(name)!.Value * spheres.Radius))];

    /// <summary>A head is round enough for turned electrodes to stay near it, so a fair fit proves nothing.</summary>
    private static RigidMotion AssumeSameFrames(
        HeadFiles files, BemHead bem, Electrodes electrodes, Action<string> warn)
    {
        if (electrodes.MedianDistanceTo(bem) > ExactFit)
        {
            throw NeedsTrans(files, "surfaces");
        }

        warn($"there is no {files.Key("trans")}. The electrodes lie on the scalp as they are, so head and MRI "
            + $"coordinates are taken to be the same; {files.Key("trans")} {HeadFiles.Identity} confirms that.");
        return RigidMotion.Identity;
    }

    private static InputException NeedsTrans(HeadFiles files, string what) => new(
        $"the {what} are in MRI coordinates, and the electrodes in head coordinates. Give {files.Key("trans")} the "
        + $"-trans.fif of the coregistration, or the word {HeadFiles.Identity} if the two are the same.");

    /// <summary>A transform that was written by a script may be labelled with the wrong direction.</summary>
    private static void RefuseInverted(HeadFiles files, BemHead bem, RigidMotion toHead, Electrodes electrodes)
    {
        double Misfit(RigidMotion toMri) =>
            (electrodes with { Positions = [.. electrodes.Positions.Select(toMri.Move)] }).MedianDistanceTo(bem);
        var asLabelled = Misfit(toHead.Inverse());
        if (asLabelled > ExactFit && Misfit(toHead) is var inverted && inverted < asLabelled / 2)
        {
            throw new InputException(
                $"the transform seems to be inverted: the median electrode is {asLabelled * 1000:0} mm from the scalp, "
                + $"and {inverted * 1000:0} mm with its inverse. Swap its 'from' and 'to'.",
                new Place(files.Trans!));
        }
    }
}
