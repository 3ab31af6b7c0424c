namespace SpdBench.Benchmarks.Search;

/// <summary>A standard function to minimise, on its usual domain.</summary>
internal sealed record TestFunction(
    string Name, (double Low, double High)[] Domain, double Minimum, Func<double[], double> At)
{
    private static readonly double[] HartmannDepths = [1, 1.2, 3, 3.2];

    public static IReadOnlyList<TestFunction> All { get; } =
    [
        new("Branin", [(-5, 10), (0, 15)], 0.397887, Branin),
        new("Six-hump camel", [(-3, 3), (-2, 2)], -1.031629, Camel),
        new("Hartmann", Cube(3, 0, 1), -3.862783, Hartmann3),
        new("Hartmann", Cube(6, 0, 1), -3.322369, Hartmann6),
        new("Rosenbrock", Cube(4, -5, 10), 0, Rosenbrock),
        new("Styblinski–Tang", Cube(5, -5, 5), 5 * -39.166166,
            x => x.Sum(v => Math.Pow(v, 4) - (16 * v * v) + (5 * v)) / 2),

        // These two have their minimum at the origin; the domain is shifted so that the middle is no lucky guess.
        new("Ackley", Cube(5, -15, 30), 0, Ackley),
        new("Rastrigin", Cube(4, -3, 7.24), 0, x => x.Sum(v => 10 + (v * v) - (10 * Math.Cos(2 * Math.PI * v)))),
    ];

    private static (double, double)[] Cube(int size, double low, double high) =>
        [.. Enumerable.Repeat((low, high), size)];

    private static double Square(double value) => value * value;

    private static double Branin(double[] x) =>
        Square(x[1] - (5.1 * Square(x[0] / Math.PI) / 4) + (5 * x[0] / Math.PI) - 6)
        + (10 * (1 - (1 / (8 * Math.PI))) * Math.Cos(x[0]))
        + 10;

    private static double Camel(double[] x) =>
        ((4 - (2.1 * Square(x[0])) + (Math.Pow(x[0], 4) / 3)) * Square(x[0]))
        + (x[0] * x[1])
        + (4 * (Square(x[1]) - 1) * Square(x[1]));

    private static double Rosenbrock(double[] x) =>
        x.Zip(x.Skip(1), (a, b) => (100 * Square(b - (a * a))) + Square(a - 1)).Sum();

    private static double Ackley(double[] x) =>
        20 + Math.E - (20 * Math.Exp(-0.2 * Math.Sqrt(x.Average(Square))))
            - Math.Exp(x.Average(v => Math.Cos(2 * Math.PI * v)));

    private static double Hartmann3(double[] x) => Hartmann(
        x,
        [[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]],
        [[3689, 1170, 2673], [4699, 4387, 7470], [1091, 8732, 5547], [381, 5743, 8828]]);

    private static double Hartmann6(double[] x) => Hartmann(
        x,
        [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]],
        [
            [1312, 1696, 5569, 124, 8283, 5886],
            [2329, 4135, 8307, 3736, 1004, 9991],
            [2348, 1451, 3522, 2883, 3047, 6650],
            [4047, 8828, 8732, 5743, 1091, 381],
        ]);

    /// <param name="centres">In ten-thousandths.</param>
    private static double Hartmann(double[] x, double[][] steepness, double[][] centres) => -HartmannDepths
        .Select((depth, well) =>
            depth * Math.Exp(
                -x.Select((v, axis) => steepness[well][axis] * Square(v - (centres[well][axis] / 1e4))).Sum()))
        .Sum();
}
