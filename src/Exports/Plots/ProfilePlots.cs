using SpdBench.Exports.Drawing;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Exports.Plots;

/// <summary>The curves and maps of a data set. Each is null where the data have nothing of the kind.</summary>
public static class ProfilePlots
{
    private const string Density = "Power density (dB)";
    private const int MaxKeys = 48;

    /// <summary>In dB below the highest peak. A filter's stop band would otherwise take up the whole plot.</summary>
    private const double SpectrumDepth = 80;

    public static Plot? Responses(DatasetProfile profile, int channel) =>
        profile.Responses is not { } curves ? null : Lines(
            "responses",
            $"Mean response of channel {profile.Channels[channel]}",
            $"Each class's mean signal, from {profile.Basis}.{OmittedGroups(profile, curves)}",
            curves,
            "Amplitude",
            [.. curves.OfGroups.Select(own => (own.Group, Of(curves, own.Values, channel)))]);

    public static Plot? Spectra(DatasetProfile profile, int channel) =>
        profile.Spectra is not { } curves ? null : Lines(
            "spectra",
            $"Spectrum of channel {profile.Channels[channel]}",
            $"Each class's mean by Welch's method, from {profile.Basis}.{OmittedGroups(profile, curves)}",
            curves,
            Density,
            [.. curves.OfGroups.Select(own => (own.Group, Of(curves, own.Values, channel)))]);

    public static Plot? ChannelSpectra(DatasetProfile profile) => profile.Spectra is not { } curves ? null : Lines(
        "channel-spectra",
        "Spectrum of every channel",
        $"The mean of {profile.Basis}. A bad channel leaves the bundle, and mains hum is a peak at 50 or 60 Hz.",
        curves,
        Density,
        [.. profile.Channels.Select((name, channel) => (name, Of(curves, curves.OfAll, channel)))]);

    public static Plot? Map(DatasetProfile profile, bool bySubject)
    {
        if (profile.Map is not { } map || (bySubject && profile.Subjects.Count < 2))
        {
            return null;
        }

        var names = bySubject ? profile.Subjects : profile.Groups;
        var series = map.Points.GroupBy(point => names[bySubject ? point.Subject : point.Group])
            .InNaturalOrder(points => points.Key)
            .ToList();
        var chart = new Chart(
            $"Samples by {(bySubject ? "subject" : "class")}",
            Axis.Covering(
                $"First component ({100 * map.FirstShare:0}% of the variance)", map.Points.Select(point => point.X)),
            Axis.Covering($"Second component ({100 * map.SecondShare:0}%)", map.Points.Select(point => point.Y)),
            height: 340);

        // In an order that is not the series', so that the last one does not cover the others.
        var marks = series.SelectMany((points, number) => points.Select(point => (point, number)));
        foreach (var (point, number) in marks.OrderBy(mark => mark.point.Row * 0.618 % 1))
        {
            var subject = profile.Subjects.Count > 0 ? $", subject {profile.Subjects[point.Subject]}" : "";
            Canvas.Explain(
                chart.Begin(number).Mark(chart.Canvas, chart.X(point.X), chart.Y(point.Y), 2.8, 0.7),
                $"Row {point.Row}: class {profile.Groups[point.Group]}{subject}");
        }

        if (series.Count <= MaxKeys)
        {
            chart.Legend(series.Select(points => points.Key));
        }

        var caption = $"Principal components of {map.Space}, from {profile.Basis}. They use no labels.";
        return new($"map-{(bySubject ? "subject" : "class")}", chart.Title, caption, chart.Canvas);
    }

    private static double[] Of(ChannelCurves curves, double[] values, int channel) =>
        values.AsSpan(channel * curves.At.Length, curves.At.Length).ToArray();

    private static string OmittedGroups(DatasetProfile profile, ChannelCurves curves) =>
        curves.OfGroups.Count < profile.Means.Count ? $" The first {curves.OfGroups.Count} classes." : "";

    private static Plot Lines(
        string name,
        string title,
        string caption,
        ChannelCurves curves,
        string quantity,
        List<(string Name, double[] Values)> lines)
    {
        var values = lines.SelectMany(line => line.Values).Where(Axis.IsDrawable).DefaultIfEmpty().ToList();
        var floor = quantity == Density ? values.Max() - SpectrumDepth : double.NegativeInfinity;
        var chart = new Chart(
            title,
            Axis.Covering(curves.Axis, quantity == Density ? [0, .. curves.At] : curves.At, tight: true),
            Axis.Covering(quantity, values.Select(value => Math.Max(value, floor))));
        foreach (var (number, line) in lines.Index())
        {
            var points = curves.At.Zip(line.Values).Where(point => !double.IsNaN(point.Second)).ToList();
            var style = chart.Begin(number) with { Dashes = null };
            chart.Trace(
                line.Name, points, style, 1.2, points.Select(point => $"{point.Second:G4} at {point.First:G4}"));
        }

        if (lines.Count <= MaxKeys)
        {
            chart.Legend(
                lines.Select((line, number) => (line.Name, number, Style.Of(number) with { Dashes = null })),
                lines: true);
        }

        var cut = values.Min() < floor
            ? $" What lies over {SpectrumDepth} dB below the peak is drawn at the bottom."
            : "";
        return new(name, title, caption + cut, chart.Canvas);
    }
}
