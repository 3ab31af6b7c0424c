using SpdBench.Benchmarks.Networks;
using SpdBench.Geometry;

// Arguments narrow the run to some sections, shapes or configurations: `epochs fpha AIM-(1)`.
string[] sections = ["eig", "epochs", "floor", "scaling", "memory", "published"];
string[] known =
[
    .. sections,
    .. Shape.All.Select(shape => shape.Name),
    .. Configuration.All.Select(configuration => configuration.Name),
    .. Published.All.Select(network => network.Name),
    Epochs.AloneFlag,
    Growth.AloneFlag,
];
if (args.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"Unknown argument '{unknown}'. Choose from: {string.Join(", ", known)}.");
    return 2;
}

T[] Chosen<T>(T[] all, Func<T, string> name) =>
    all.Where(item => args.Contains(name(item), StringComparer.OrdinalIgnoreCase)).ToArray() is { Length: > 0 } some ? some : all;
var (shapes, configurations) = (
    Chosen(Shape.All, shape => shape.Name),
    Chosen(Configuration.All, configuration => configuration.Name));
if (args.Contains(Epochs.AloneFlag))
{
    Epochs.PrintAlone(shapes, configurations);
    return 0;
}

if (args.Contains(Growth.AloneFlag))
{
    Growth.PrintAlone(shapes[0]);
    return 0;
}

Console.WriteLine($"One thread, {Simd.VectorBits}-bit vectors, .NET {Environment.Version}.");
foreach (var section in Chosen(sections, section => section))
{
    Action run = section switch
    {
        "eig" => Eigendecomposition.Print,
        "epochs" => () => Epochs.Print(shapes, configurations),
        "floor" => () => Floor.Print(shapes, configurations),
        "scaling" => () => Growth.PrintScaling(configurations),
        "published" => () => Published.Print(Chosen(Published.All, network => network.Name)),
        _ => () => Growth.PrintMemory(shapes),
    };
    run();
}

return 0;
