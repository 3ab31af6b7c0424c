using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Sources.Heads;

/// <summary>
/// The 10–05 system, which holds the 10–20 and 10–10 systems, constructed on a unit sphere. The arc from nasion to
/// inion is divided into 20 steps, and Fpz, T7, Oz and T8 lie on the equator. Each row is the circle from the equator
/// through the midline to the equator, in 16 equal steps.
/// </summary>
internal static class TenFive
{
    private const double StepDegrees = 11.25;
    private const int StepsToEquator = 8;

    /// <summary>From the nasion to the inion.</summary>
    private static readonly string[] Rows =
    [
        "N", "NFP", "FP", "AFP", "AF", "AFF", "F", "FFC", "FC", "FCC", "C",
        "CCP", "CP", "CPP", "P", "PPO", "PO", "POO", "O", "OI", "I",
    ];

    private static readonly Dictionary<string, Point3> Directions = Construct();

    /// <summary>From the centre of the head; null for a name that the system lacks.</summary>
    public static Point3? Find(string channel) =>
        Directions.TryGetValue(ChannelNames.Electrode(channel), out var direction) ? direction : null;

    private static Dictionary<string, Point3> Construct()
    {
        var directions = new Dictionary<string, Point3>();
        void AddPair(string left, string right, Point3 onRight)
        {
            directions[left] = onRight with { X = -onRight.X };
            directions[right] = onRight;
        }

        foreach (var (row, letters) in Rows.Index())
        {
            var polar = Math.Abs(10 - row) * StepDegrees;
            var midline = At(polar, azimuth: row < 10 ? 0 : 180);
            directions[letters + "Z"] = midline;
            if (polar >= 90)
            {
                // These rows run round the head, and not over it.
                AddPair(letters + "1H", letters + "2H", At(polar, row < 10 ? 9 : 171));
                AddPair(letters + "1", letters + "2", At(polar, row < 10 ? 18 : 162));
                continue;
            }

            for (var step = 1; step <= StepsToEquator + 2; step++)
            {
                // Odd steps are the half positions: 2h, 2, 4h, 4, … From 8h on, they are over the temporal lobe.
                var number = step + (step % 2);
                var half = step % 2 == 1 ? "H" : "";
                var name = number >= 8 ? letters.Replace('C', 'T') : letters;
                var direction = step <= StepsToEquator
                    ? AlongRow(midline, At(90, 9 * row), (double)step / StepsToEquator)
                    : At(90 + ((step - StepsToEquator) * StepDegrees), 9 * row);
                AddPair($"{name}{number - 1}{half}", $"{name}{number}{half}", direction);
            }
        }

        AddPair("T3", "T4", directions["T8"]);
        AddPair("T5", "T6", directions["P8"]);
        AddPair("O9", "O10", directions["I2"]);

        // The system does not place the ear lobes and the mastoids. They are taken as one step below T10 and TP10.
        AddPair("A1", "A2", At(90 + (3 * StepDegrees), 90));
        AddPair("M1", "M2", At(90 + (3 * StepDegrees), 108));
        return directions;
    }

    /// <param name="polar">Degrees from Cz.</param>
    /// <param name="azimuth">Degrees from the nose, towards the right ear.</param>
    private static Point3 At(double polar, double azimuth)
    {
        var (ring, height) = double.SinCosPi(polar / 180);
        var (right, forwards) = double.SinCosPi(azimuth / 180);
        return new(ring * right, ring * forwards, height);
    }

    /// <summary>On the circle through a point of the midline, a point on the right, and its mirror image.</summary>
    private static Point3 AlongRow(Point3 midline, Point3 end, double share)
    {
        var right = new Point3(1, 0, 0);
        var normal = (end - midline).Cross(right).Unit;
        var centre = normal * midline.Dot(normal);
        var spoke = midline - centre;
        var (sine, cosine) = Math.SinCos(share * Math.Atan2(end.X, (end - centre).Dot(spoke.Unit)));
        return centre + (spoke * cosine) + (right * (spoke.Length * sine));
    }
}
