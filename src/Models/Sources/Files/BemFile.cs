using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources.Files;

/// <summary>Reads MNE's <c>-bem.fif</c>, and <c>-bem-sol.fif</c>, which also has the solution.</summary>
internal static class BemFile
{
    /// <summary>With a ready solution, whose tag can hold no more than about 23,000.</summary>
    private const int MaxVertices = 25_000;

    private const int BemBlock = 310, SurfaceBlock = 311;
    private const int SurfaceId = 3101, Nodes = 3105, Triangles = 3106, Solution = 3110, Approximation = 3111;
    private const int BemFrame = 3112, Conductivity = 3113;
    private const int LinearCollocation = 2;

    private static readonly (int Id, string Name)[] Layers = [(4, "scalp"), (3, "outer skull"), (1, "inner skull")];

    public static (BemHead Head, Frame Frame) Read(string path, Action<string> warn) => FifBlock.Read(path, file =>
    {
        var bem = file.Blocks(BemBlock).FirstOrDefault()
            ?? throw new InputException("it holds no head model. Give MNE's -bem.fif or -bem-sol.fif.");
        var blocks = Array.ConvertAll(Layers, layer => FindSurface(bem, layer.Id, layer.Name));
        var vertices = blocks.Sum(block => (long?)block.Shape(Nodes)?.Rows);
        if (vertices > MaxVertices)
        {
            throw new InputException(
                $"the surfaces have {vertices:N0} vertices; the limit is {Collocation.MaxVertices:N0}, or "
                + $"{MaxVertices:N0} with a solution. Use 5,120 triangles for each (ico=4 in MNE).");
        }

        var frames = blocks
            .Select(block => block.Frame(FifBlock.CoordinateFrame) ?? block.Frame(BemFrame) ?? bem.Frame(BemFrame))
            .Select(frame => frame ?? Frame.Mri)
            .Distinct();
        var frame = frames.ToList() is [var only]
            ? only
            : throw new InputException("its surfaces are in different coordinate frames.");
        var head = new BemHead(
            [.. blocks.Zip(Layers, (block, layer) => ReadSurface(block, layer.Name))],
            [.. blocks.Zip(Layers, (block, layer) => ReadConductivity(block, layer.Name))]);
        head.CheckNesting(warn);
        if (head.Conductivities[1] >= Math.Min(head.Conductivities[0], head.Conductivities[2]))
        {
            warn($"the skull's conductivity is {head.Conductivities[1]:G3} S/m, no less than that of the scalp or the "
                + "brain. The usual values are 0.3, 0.006 and 0.3.");
        }

        var isReady = bem.Number(Approximation) == LinearCollocation
            && bem.Shape(Solution) == (head.VertexCount, head.VertexCount);
        if (!isReady && bem.Has(Solution))
        {
            warn("its solution is not by linear collocation on these surfaces, so a new one is computed.");
        }

        return (isReady ? head with { ReadSolution = rows => ReadSolution(path, rows) } : head, frame);
    });

    private static FifBlock FindSurface(FifBlock bem, int id, string name) =>
        bem.Blocks(SurfaceBlock).Where(block => block.Number(SurfaceId) == id).ToList() is [var only]
            ? only
            : throw new InputException(
                $"it does not have exactly one {name}. EEG needs three surfaces: scalp, outer skull and inner skull. "
                + "A model of one layer is for MEG.");

    private static Surface ReadSurface(FifBlock block, string name)
    {
        const double LeastRadius = 0.01;
        var vertices = block.Triples(Nodes, $"the vertices of the {name}");
        FifBlock.RequireMetres($"the {name}", vertices);
        var centre = Point3.Mean(vertices);
        if (vertices.Max(vertex => (vertex - centre).Length) is < LeastRadius and var radius)
        {
            throw new InputException(
                $"the {name} is {2000 * radius:G2} mm across. Were its metres taken for millimetres, and converted?");
        }

        var faces = block.Triples(Triangles, $"the triangles of the {name}")
            .Select(corners => new Face((int)corners.X - 1, (int)corners.Y - 1, (int)corners.Z - 1));
        return new(name, vertices, [.. faces]);
    }

    private static double ReadConductivity(FifBlock block, string name) =>
        block.Number(Conductivity) is > 0 and < double.PositiveInfinity and var conductivity
            ? conductivity
            : throw new InputException($"it gives no conductivity inside the {name}. Make it with mne.make_bem_model.");

    /// <summary>A solution takes hundreds of megabytes, of which each electrode needs three rows.</summary>
    private static DenseMatrix ReadSolution(string path, int[] rows) => FifBlock.Read(path, file =>
    {
        var bem = file.Blocks(BemBlock).First();
        return DenseMatrix.FromRows(rows.Select(row => bem.Rows(Solution, row, 1)));
    });
}
