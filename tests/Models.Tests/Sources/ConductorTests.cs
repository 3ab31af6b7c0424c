using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Sources.Heads;
using static SpdBench.Models.Tests.Pipelines.Fixtures;
using static SpdBench.Models.Tests.Sources.GeneratedHead;

namespace SpdBench.Models.Tests.Sources;

/// <summary>The two forward methods, against a closed form and against each other.</summary>
public sealed class ConductorTests
{
    private const double Radius = 0.1;

    private static readonly Point3[] Electrodes = [.. Ball("cap", Radius, 1).Vertices];
    private static readonly Point3[] Dipoles = [new(0.001, 0, 0), new(0.02, -0.03, 0.01), new(-0.03, 0.02, 0.045)];

    [Fact]
    public void Shells_of_one_conductivity_give_the_closed_form_of_a_uniform_sphere()
    {
        Point3[] dipoles = [default, new(0, 0.01, 0.088), .. Dipoles];
        var spheres = new ConcentricSpheres(default, Radius) { Shells = [(0.9, 0.5), (0.95, 0.5), (1, 0.5)] };

        // 4πσV = q·(2d/|d|³ + (r/R + d/|d|) / (R|d| + r·d)), with d from the dipole to the electrode at r.
        var expected = DenseMatrix.Create(Electrodes.Length, 3 * dipoles.Length, (row, column) =>
        {
            var r = Electrodes[row];
            var d = r - dipoles[column / 3];
            var field = (d * (2 / Math.Pow(d.Length, 3))) + ((r.Unit + d.Unit) * (1 / ((Radius * d.Length) + r.Dot(d))));
            return field.ToArray()[column % 3] / (4 * Math.PI * 0.5);
        });
        Assert.InRange(Error(expected, spheres.Gain(Electrodes, dipoles)), 0, 1e-7);
    }

    /// <summary>With the skull that needs the isolated approach, MNE's error on the finer mesh is 5.4% too.</summary>
    [Theory]
    [InlineData(0.006, 0.06)]
    [InlineData(0.1, 0.005)]
    public void Meshes_of_spheres_converge_to_the_series(double skull, double error)
    {
        var spheres = new ConcentricSpheres(default, Radius) { Shells = [(0.85, 0.3), (0.92, skull), (1, 0.4)] };
        var expected = Referenced(spheres.Gain(Electrodes, Dipoles));
        DenseMatrix GainAt(int level)
        {
            Surface[] surfaces = [Ball("scalp", Radius, level), Ball("skull", 0.092, level), Ball("brain", 0.085, level)];
            return Referenced(new BemHead(surfaces, [0.4, skull, 0.3]).Gain(Electrodes, Dipoles));
        }

        var coarse = GainAt(2);
        var fine = GainAt(3);
        Assert.InRange(Error(expected, fine), 0, error);
        Assert.InRange(Error(expected, coarse), 2 * Error(expected, fine), 1);

        // The mesh's error goes with the square of its edges, and extrapolation removes that. A wrong factor stays.
        var extrapolated = ((fine * 4) - coarse) * (1.0 / 3);
        Assert.InRange(Error(expected, extrapolated), 0, Error(expected, fine) / 2);
    }

    [Fact]
    public void A_closed_surface_fills_the_view_from_inside_and_none_of_it_from_outside()
    {
        var ball = Ball("ball", 1, 2);
        var normal = Normal(3, 101, 3);
        var directions = Enumerable.Range(0, normal.Rows).Select(row => Point3.Of(normal.Row(row)).Unit).ToArray();
        Point3[] points = [.. directions.Select((direction, index) => direction * (index % 2 == 0 ? 0.97 : 1.001))];
        var expected = points.Select(point => point.Length < 1 ? 4 * Math.PI : 0).ToArray();

        Close(expected, SolidAngles.Totals(ball, points), 1e-10);
        var shares = SolidAngles.OfVertices(ball, points);
        Close(expected, shares.ColumnMeans().Take(points.Length).Select(mean => mean * shares.Rows), 1e-10);
    }

    [Fact]
    public void Surfaces_that_cross_only_between_their_vertices_are_warned_of()
    {
        var ball = Ball("scalp", Radius, 2);
        var dent = ball.Vertices[^1];
        var dented = new Surface("scalp", [.. ball.Vertices.SkipLast(1), dent * 0.6], ball.Faces);
        var warnings = new List<string>();

        new BemHead([ball, Ball("skull", 0.09, 0)], [1, 1]).CheckNesting(warnings.Add);
        Assert.Empty(warnings);
        new BemHead([dented, Ball("skull", 0.09, 0)], [1, 1]).CheckNesting(warnings.Add);
        Assert.Contains("the skull crosses the scalp between its vertices", Assert.Single(warnings));

        var pierced = new Surface("scalp", [.. ball.Vertices.SkipLast(1), dent * -1.5], ball.Faces);
        new BemHead([pierced], [1]).CheckNesting(warnings.Add);
        Assert.Contains("the scalp crosses itself", warnings[^1]);
    }

    [Fact]
    public void A_sphere_is_found_from_a_cap_but_not_from_a_ring()
    {
        var centre = new Point3(0.003, 0.01, 0.04);
        var fitted = ConcentricSpheres.Fit([.. Electrodes.Where(point => point.Z > 0).Select(point => point + centre)]);

        Close([.. centre.ToArray(), Radius], [.. fitted.Centre.ToArray(), fitted.Radius], 1e-12);
        Point3[] ring = [.. Electrodes.Where(point => point.Z == 0)];
        Assert.Contains("no sphere of a head's size fits", Refusal(() => ConcentricSpheres.Fit(ring)));
    }

    /// <summary>An icosahedron whose triangles are divided in four, <paramref name="level"/> times.</summary>
    private static Surface Ball(string name, double radius, int level)
    {
        var golden = (1 + Math.Sqrt(5)) / 2;
        List<Point3> points =
        [
            .. from a in new[] { -1.0, 1 }
               from b in new[] { -golden, golden }
               from point in new Point3[] { new(0, a, b), new(a, b, 0), new(b, 0, a) }
               select point.Unit,
        ];
        bool Touch(int a, int b) => points[a].Dot(points[b]) is > 0.4 and < 0.5;
        var faces = (from a in Enumerable.Range(0, 12)
                     from b in Enumerable.Range(0, a)
                     from c in Enumerable.Range(0, a)
                     where Touch(a, b) && Touch(b, c) && Touch(c, a) && points[a].Dot(points[b].Cross(points[c])) > 0
                     select new Face(a, b, c)).ToList();
        var middles = new Dictionary<(int, int), int>();
        int Middle(int a, int b)
        {
            if (middles.TryAdd((Math.Min(a, b), Math.Max(a, b)), points.Count))
            {
                points.Add((points[a] + points[b]).Unit);
            }

            return middles[(Math.Min(a, b), Math.Max(a, b))];
        }

        Face[] Divide(Face face)
        {
            var ab = Middle(face.A, face.B);
            var bc = Middle(face.B, face.C);
            var ca = Middle(face.C, face.A);
            return [new(face.A, ab, ca), new(face.B, bc, ab), new(face.C, ca, bc), new(ab, bc, ca)];
        }

        for (var step = 0; step < level; step++)
        {
            faces = [.. faces.SelectMany(Divide)];
        }

        return new(name, points.ConvertAll(point => point * radius), faces);
    }
}
