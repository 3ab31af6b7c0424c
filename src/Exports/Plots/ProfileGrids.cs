using SpdBench.Exports.Drawing;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Exports.Plots;

/// <summary>The heat maps of a data set. Each is null where the data have nothing of the kind.</summary>
public static class ProfileGrids
{
    private const int MaxSubjects = 150;
    private const double PowerReach = 20;

    public static Plot? Power(DatasetProfile profile)
    {
        if (profile.Power is not { } power)
        {
            return null;
        }

        static string Format(double level) => double.IsFinite(level) ? $"{level:+0.0;−0.0;0.0} dB" : "flat";
        var map = new Heatmap("Power of each channel", FirstRows(power), PowerReach, Format)
        {
            RowName = profile.Subjects.Count > 1 ? "Subject" : "",
            ColumnName = "Channel",
        };
        var caption = $"Median variance against the usual one, from {profile.Basis}. "
            + $"Deep blue is a dead channel, and deep red a noisy one.{Omitted(power)}";
        return new("power", map.Title, caption, map.Draw(520, RowHeight(map.Grid)));
    }

    public static Plot? Counts(DatasetProfile profile)
    {
        if (profile.Counts is not { } counts)
        {
            return null;
        }

        var map = new Heatmap("Samples of each subject", FirstRows(counts), counts.Values.Max(), count => $"{count:N0}")
        {
            RowName = "Subject",
            ColumnName = "Class",
            IsPositive = true,
        };
        return new("counts", map.Title, $"Of the whole data set.{Omitted(counts)}", map.Draw(520, RowHeight(map.Grid)));
    }

    /// <summary>Some of the groups' means, on a scale that all groups share.</summary>
    /// <param name="asDifference">Whether the mean of all samples is taken from each.</param>
    public static IEnumerable<Plot> Means(DatasetProfile profile, IEnumerable<GroupMean> shown, bool asDifference)
    {
        float[] ValuesOf(GroupMean mean) =>
            asDifference ? [.. mean.Values.Zip(profile.OverallMean, (own, all) => own - all)] : mean.Values;

        // Of many groups, the oddest tenth would wash out the others.
        float[] largest = [.. profile.Means.Select(mean => ValuesOf(mean).Max(Math.Abs)).Order()];
        var reach = largest.Length > 0 ? Math.Max(0.01, largest[9 * largest.Length / 10]) : 1;
        var format = reach < 0.1 ? "0.000;−0.000;0.000" : "0.00;−0.00;0.00";
        var less = asDifference ? ", less the mean of all" : "";
        return from mean in shown
               let grid = new ValueGrid(profile.Channels, profile.Channels, ValuesOf(mean))
               let map = new Heatmap($"Class {mean.Group}", grid, reach, value => value.ToString(format, null))
               select new Plot(
                   $"mean-{Plot.Slug(mean.Group)}",
                   map.Title,
                   $"Mean of {mean.Samples:N0} sample{(mean.Samples == 1 ? "" : "s")}{less}.",
                   map.Draw(380));
    }

    private static double RowHeight(ValueGrid grid) => Math.Clamp(280.0 / grid.Rows.Count, 6, 40);

    private static ValueGrid FirstRows(ValueGrid grid) => grid.Rows.Count <= MaxSubjects
        ? grid
        : new([.. grid.Rows.Take(MaxSubjects)], grid.Columns, grid.Values[..(MaxSubjects * grid.Columns.Count)]);

    private static string Omitted(ValueGrid grid) =>
        grid.Rows.Count > MaxSubjects ? $" The first {MaxSubjects} of {grid.Rows.Count:N0} subjects." : "";
}
