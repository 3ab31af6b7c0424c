using SpdBench.Inputs;

namespace SpdBench.Models.Sources;

/// <summary>What a lead field is computed from: the flags of <c>leadfield</c>, or the keys of <c>sources</c>.</summary>
internal sealed record HeadFiles
{
    /// <summary>Stands for a <c>-trans.fif</c>, where head and MRI coordinates are the same.</summary>
    public const string Identity = "identity";

    public string? Bem { get; init; }

    public SphereChoice? Sphere { get; init; }

    public string? Sources { get; init; }

    public string? Electrodes { get; init; }

    public string? Trans { get; init; }

    public IReadOnlyList<string> Annot { get; init; } = [];

    public string? Forward { get; init; }

    /// <summary>In millimetres.</summary>
    public double Mindist { get; init; }

    /// <summary>Whether messages speak of <c>--bem</c>, and not of <c>'bem'</c>.</summary>
    public bool AreFlags { get; init; }

    public bool HasSphere => Sphere is { IsChosen: true };

    /// <summary>Whether any key is given, <c>sphere: true</c> aside, which alone means the standard head.</summary>
    public bool NamesAnything => (Bem ?? Sources ?? Electrodes ?? Trans ?? Forward) is not null
        || Annot.Count > 0
        || Mindist > 0
        || Sphere?.Given is not null;

    public string Key(string name) => AreFlags ? $"--{name}" : $"'{name}'";

    /// <exception cref="InputException">Something is missing, or would be passed over.</exception>
    public void Validate()
    {
        var hasParts = (Bem ?? Sources ?? Electrodes ?? Trans) is not null || HasSphere || Mindist > 0;
        var problem = this switch
        {
            { Forward: not null } when hasParts =>
                $"{Key("forward")} is a whole lead field, and only {Key("annot")} goes with it",
            { Forward: not null } => null,
            { Bem: not null, HasSphere: true } => $"give {Key("bem")} or {Key("sphere")}, not both",
            { Bem: null, HasSphere: false } => $"a head model needs {Key("bem")}, {Key("sphere")} or {Key("forward")}",
            { Electrodes: null } => $"a head model needs {Key("electrodes")}, a file with their positions",
            { Bem: not null, Sources: null } => $"{Key("bem")} needs {Key("sources")}, MNE's -src.fif",
            { Sources: null, Trans: not null } => $"{Key("trans")} moves {Key("sources")}, which is not given",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(
                AreFlags ? $"{problem}." : $"{problem}. All of a head model's keys must stand in one place.");
        }
    }
}
