using SpdBench.Inputs.Parameters;

namespace SpdBench.Models.Sources;

// The keys of a head model. The client turns them into a lead field, so a step that still has them is refused.
public sealed partial class RegionSources
{
    internal static IReadOnlyList<string> HeadKeys { get; } =
        ["bem", "sphere", "sources", "electrodes", "trans", "annot", "forward", "mindist"];

    [Parameter("In place of lead_field: MNE's -bem.fif or -bem-sol.fif, with three surfaces.", AddedLater = true)]
    internal string? Bem { get; init; }

    [Parameter(
        "In place of bem: true for spheres that are fitted to the electrodes, or [x, y, z, radius] in metres.",
        AddedLater = true)]
    internal SphereChoice? Sphere { get; init; }

    [Parameter("MNE's -src.fif: surfaces, volumes or both. A sphere without it gets a grid.", AddedLater = true)]
    internal string? Sources { get; init; }

    [Parameter("The electrodes' positions: a FIF, EEGLAB or BrainVision file, or electrodes.tsv.", AddedLater = true)]
    internal string? Electrodes { get; init; }

    [Parameter("MNE's -trans.fif between head and MRI coordinates, or identity.", AddedLater = true)]
    internal string? Trans { get; init; }

    [Parameter("FreeSurfer's .annot files, for the regions. One hemisphere's finds the other's.", AddedLater = true)]
    internal IReadOnlyList<string>? Annot { get; init; }

    [Parameter("MNE's -fwd.fif, in place of all but annot.", AddedLater = true)]
    internal string? Forward { get; init; }

    [Parameter(
        "Sources nearer than this to the inner skull, in millimetres, are left out.",
        Min = 0,
        Max = 50,
        AddedLater = true)]
    internal double Mindist { get; init; }

    internal HeadFiles HeadFiles => new()
    {
        Bem = Bem,
        Sphere = Sphere,
        Sources = Sources,
        Electrodes = Electrodes,
        Trans = Trans,
        Annot = Annot ?? [],
        Forward = Forward,
        Mindist = Mindist,
    };
}
