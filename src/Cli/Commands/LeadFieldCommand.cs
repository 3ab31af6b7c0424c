using System.CommandLine;
using SpdBench.Cli.Terminal;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Sources;

namespace SpdBench.Cli.Commands;

internal static class LeadFieldCommand
{
    private static readonly Option<string> Bem =
        FileOption("--bem", "MNE's -bem.fif or -bem-sol.fif, of three layers.");

    private static readonly Option<string> Sphere = new("--sphere")
    {
        Description = "Concentric spheres in place of --bem: fitted to the electrodes, or as given, in metres.",
        HelpName = "X,Y,Z,RADIUS",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Sources =
        FileOption("--sources", "MNE's -src.fif: surfaces, volumes or both. A sphere without it gets a grid.");

    private static readonly Option<string> Electrodes =
        FileOption("--electrodes", "Their positions: a FIF, EEGLAB or BrainVision file, or BIDS's electrodes.tsv.");

    private static readonly Option<string> Trans =
        FileOption("--trans", "MNE's -trans.fif between head and MRI coordinates, or 'identity'.");

    private static readonly Option<string[]> Annot = new("--annot")
    {
        Description = "FreeSurfer's .annot files, for the regions. One hemisphere's finds the other's.",
        HelpName = "FILE",
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<string> Forward =
        FileOption("--forward", "MNE's -fwd.fif, in place of all but --annot.");

    private static readonly Option<double> Mindist = new("--mindist")
    {
        Description = "Leave out sources nearer than this to the inner skull [default: 0].",
        HelpName = "MM",
    };

    private static readonly Option<string> Destination = new("--output")
    {
        Description = "The .npz to write.",
        HelpName = "FILE",
        Required = true,
    };

    public static Command Create() => new Command("leadfield", "Compute the lead field that the step 'sources' reads.")
    {
        Bem, Sphere, Sources, Electrodes, Trans, Annot, Forward, Mindist, Destination,
    }.Does(RunAsync);

    private static Option<string> FileOption(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE" };

    private static async Task<int> RunAsync(ParseResult args, CancellationToken cancellation)
    {
        var path = args.GetRequiredValue(Destination);
        if (!path.EndsWith(".npz", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{Destination.Name} must end in .npz.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException("its folder does not exist.", new Place(path));
        }

        var files = FilesOf(args);
        var solution = await Task.Run(() => ForwardSolution.Of(files, Output.Warn), cancellation)
            .WaitAsync(cancellation);
        solution.Write(path);
        DescriptionPrinter.Print("The head model", solution.Description, Output.Line);
        Output.Line($"Wrote {path}. Name it in a sweep as  sources: {{lead_field: {path}}}");
        return ExitCode.Done;
    }

    private static HeadFiles FilesOf(ParseResult args) => new()
    {
        AreFlags = true,
        Bem = args.GetValue(Bem),
        Sphere = args.GetResult(Sphere) is null ? null : SphereOf(args.GetValue(Sphere)),
        Sources = args.GetValue(Sources),
        Electrodes = args.GetValue(Electrodes),
        Trans = args.GetValue(Trans),
        Annot = args.GetValue(Annot) ?? [],
        Forward = args.GetValue(Forward),
        Mindist = args.GetValue(Mindist) is >= 0 and <= 50 and var millimetres
            ? millimetres
            : throw new InputException($"{Mindist.Name} must be from 0 to 50 millimetres."),
    };

    private static SphereChoice SphereOf(string? text) => text is null
        ? new(IsChosen: true)
        : SphereChoice.Parse(
            new ListNode([.. text.Split(',').Select(number => new ScalarNode(number))], new Place(Sphere.Name)));
}
