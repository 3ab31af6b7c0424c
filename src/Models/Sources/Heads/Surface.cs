using SpdBench.Inputs;

namespace SpdBench.Models.Sources.Heads;

/// <summary>The numbers of a triangle's vertices.</summary>
internal readonly record struct Face(int A, int B, int C)
{
    public (int From, int To)[] Edges => [(A, B), (B, C), (C, A)];

    public bool Has(int vertex) => A == vertex || B == vertex || C == vertex;
}

/// <summary>A closed mesh of triangles that face outwards.</summary>
internal sealed class Surface
{
    /// <param name="name">For messages: <c>inner skull</c>.</param>
    /// <exception cref="InputException">It is not a closed surface.</exception>
    public Surface(string name, IReadOnlyList<Point3> vertices, IReadOnlyList<Face> faces)
    {
        Name = name;
        Vertices = vertices;
        RequireClosed(faces);
        Triangle Of(Face face) => new(vertices[face.A], vertices[face.B], vertices[face.C]);
        var facesInwards = faces.Select(Of).Sum(triangle => triangle.A.Dot(triangle.AreaNormal)) < 0;
        Faces = facesInwards ? [.. faces.Select(face => new Face(face.A, face.C, face.B))] : faces;
        Triangles = [.. Faces.Select(Of)];
        if (Array.FindIndex(Triangles, triangle => triangle.AreaNormal.Length == 0) is >= 0 and var flat)
        {
            throw new InputException($"triangle {flat} of the {name} has no area, at {Triangles[flat].A}.");
        }
    }

    public string Name { get; }

    public IReadOnlyList<Point3> Vertices { get; }

    public IReadOnlyList<Face> Faces { get; }

    public Triangle[] Triangles { get; }

    public Surface Moved(RigidMotion motion) => new(Name, [.. Vertices.Select(motion.Move)], Faces);

    public bool[] Encloses(IReadOnlyList<Point3> points) =>
        Array.ConvertAll(SolidAngles.Totals(this, points), angle => angle > 3 * Math.PI);

    /// <summary>A place where one of its edges passes through a surface, which may be itself; else null.</summary>
    public Point3? FindCrossing(Surface other)
    {
        var centres = Array.ConvertAll(other.Triangles, triangle => triangle.Centre);
        var radii = Array.ConvertAll(other.Triangles, triangle =>
            new[] { triangle.A, triangle.B, triangle.C }.Max(corner => (corner - triangle.Centre).Length));
        var widest = radii.Max();

        // In order of height, so that each edge is tried against a slice of the triangles.
        var heights = Array.ConvertAll(centres, centre => centre.Z);
        var order = Enumerable.Range(0, heights.Length).ToArray();
        Array.Sort(heights, order);
        foreach (var (from, to) in Faces.SelectMany(face => face.Edges).Where(edge => edge.From < edge.To))
        {
            var middle = (Vertices[from] + Vertices[to]) * 0.5;
            var half = (Vertices[from] - middle).Length;
            var lowest = Array.BinarySearch(heights, middle.Z - half - widest);
            for (var i = lowest < 0 ? ~lowest : lowest; i < order.Length && heights[i] <= middle.Z + half + widest; i++)
            {
                var index = order[i];
                if ((centres[index] - middle).Length <= half + radii[index]
                    && !(other == this && (Faces[index].Has(from) || Faces[index].Has(to)))
                    && other.Triangles[index].IsPiercedBy(Vertices[from], Vertices[to]))
                {
                    return middle;
                }
            }
        }

        return null;
    }

    /// <summary>In a closed surface, each edge is walked once in each direction.</summary>
    private void RequireClosed(IReadOnlyList<Face> faces)
    {
        var edges = new HashSet<(int From, int To)>();
        foreach (var edge in faces.SelectMany(face => face.Edges))
        {
            if ((uint)edge.From >= Vertices.Count || (uint)edge.To >= Vertices.Count)
            {
                throw new InputException($"a triangle of the {Name} has a vertex that is not among its vertices.");
            }

            if (!edges.Add(edge))
            {
                throw new InputException(
                    $"the {Name} has a triangle that is repeated or turned over, at {Vertices[edge.From]}. "
                    + "Mend the mesh.");
            }
        }

        if (edges.Where(edge => !edges.Contains((edge.To, edge.From))).ToList() is [var first, ..] open)
        {
            throw new InputException(
                $"the {Name} is open: {open.Count:N0} edges have a triangle on one side only, such as that of "
                + $"vertices {first.From} and {first.To}, at {Vertices[first.From]}. Close the hole.");
        }

        var unused = Vertices.Count - edges.Select(edge => edge.From).Distinct().Count();
        if (unused > 0 || faces.Count == 0)
        {
            throw new InputException($"{unused:N0} vertices of the {Name} belong to no triangle. Mend the mesh.");
        }
    }
}
