using System.Text;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Exports.Drawing;

/// <summary>
/// A grid of values in blue below zero and red above it. Cells of one shade are one path, to keep it small.
/// </summary>
/// <param name="Reach">The size of a value that has the full colour.</param>
/// <param name="Format">A value as its tooltip and the scale give it.</param>
internal sealed record Heatmap(string Title, ValueGrid Grid, double Reach, Func<double, string> Format)
{
    private const double Top = 38;
    private const double WidestName = 84;
    private const double NameSize = 11;
    private const int Shades = 12;
    private const string Below = "#2f74dd";
    private const string Above = "#dd4b2f";

    public string RowName { get; init; } = "";

    public string ColumnName { get; init; } = "";

    /// <summary>For counts, which have only the one colour.</summary>
    public bool IsPositive { get; init; }

    /// <param name="rowHeight">Null for square cells.</param>
    public Canvas Draw(double width, double? rowHeight = null)
    {
        var left = (RowName.Length > 0 ? 28 : 10) + RoomFor(Grid.Rows);
        var across = width - left - 14;
        var cell = (X: across / Grid.Columns.Count, Y: rowHeight ?? across / Grid.Columns.Count);
        var down = cell.Y * Grid.Rows.Count;
        var canvas = Chart.Titled(Title, width, 0);
        foreach (var (shade, path) in Paths())
        {
            canvas.Cells(path.ToString(), ColourOf(shade), OpacityOf(shade), (left, Top), cell);
        }

        if (IsPositive && cell.Y >= 16 && cell.X >= Lettering.Width(Format(Reach), NameSize) + 4)
        {
            foreach (var (index, count) in Grid.Values.Index())
            {
                var (row, column) = Math.DivRem(index, Grid.Columns.Count);
                canvas.Text(
                    left + ((column + 0.5) * cell.X), Top + ((row + 0.5) * cell.Y), Format(count), "middle", NameSize);
            }
        }

        var area = canvas.Box(left, Top, across, down, Canvas.Ink, 0.03);
        Canvas.Explain(area, Title);
        Canvas.Annotate(area, "rows", Grid.Rows.Select(row => $"{RowName} {row}".Trim()));
        Canvas.Annotate(
            area, "columns", Grid.Columns.Select(column => $"{ColumnName.ToLowerInvariant()} {column}".Trim()));
        Canvas.Annotate(area, "cells", Grid.Values.Select(value => Format(value)));

        canvas.Label(10, Top + (down / 2), RowName, down + 20, "middle", opacity: Chart.Quiet, angle: -90);
        for (var row = 0; row < Grid.Rows.Count; row += (int)Math.Ceiling(13 / cell.Y))
        {
            canvas.Label(left - 6, Top + ((row + 0.5) * cell.Y), Grid.Rows[row], WidestName, "end", NameSize);
        }

        var bottom = NameColumns(canvas, left, Top + down, cell.X);
        DrawScale(canvas, left, bottom + 14, across);
        return canvas;
    }

    private static double RoomFor(IReadOnlyList<string> names) =>
        Math.Min(WidestName, names.Max(name => Lettering.Width(name, NameSize)));

    private string ColourOf(int shade) => shade < 0 || IsPositive ? Below : Above;

    /// <summary>Counts are paler, so that they can be read on it.</summary>
    private double OpacityOf(int shade) => (IsPositive ? 0.5 : 1) * Math.Abs(shade) / Shades;

    private SortedDictionary<int, StringBuilder> Paths()
    {
        var paths = new SortedDictionary<int, StringBuilder>();
        foreach (var (index, value) in Grid.Values.Index())
        {
            var shade = float.IsNaN(value) ? 0 : (int)Math.Round(Shades * Math.Clamp(value / Reach, -1, 1));
            if (shade != 0)
            {
                var (row, column) = Math.DivRem(index, Grid.Columns.Count);
                paths.TryAdd(shade, new());
                paths[shade].Append('M').Append(column).Append(' ').Append(row).Append("h1");
            }
        }

        return paths;
    }

    /// <summary>Gives the height at which they end.</summary>
    private double NameColumns(Canvas canvas, double left, double top, double cell)
    {
        var room = RoomFor(Grid.Columns);
        var isUpright = room < Math.Max(24, cell - 4);
        var every = (int)Math.Ceiling((isUpright ? room + 4 : 13) / cell);
        for (var column = 0; column < Grid.Columns.Count; column += every)
        {
            canvas.Label(
                left + ((column + 0.5) * cell),
                top + (isUpright ? 11 : 6),
                Grid.Columns[column],
                WidestName,
                isUpright ? "middle" : "end",
                NameSize,
                angle: isUpright ? null : -90);
        }

        var bottom = top + (isUpright ? 20 : 8 + room);
        if (ColumnName.Length == 0)
        {
            return bottom;
        }

        canvas.Text((left + canvas.Width - 14) / 2, bottom + 10, ColumnName, "middle", opacity: Chart.Quiet);
        return bottom + 20;
    }

    private void DrawScale(Canvas canvas, double left, double y, double across)
    {
        const double Length = 120;
        var lowest = IsPositive ? 0 : -Shades;
        var step = Length / (Shades - lowest + 1);
        var start = left + ((across - Length) / 2);
        canvas.Box(start, y - 5, Length, 10, Canvas.Ink, 0.03);
        for (var shade = lowest; shade <= Shades; shade++)
        {
            canvas.Box(start + ((shade - lowest) * step), y - 5, step, 10, ColourOf(shade), OpacityOf(shade))
                .SetAttributeValue("shape-rendering", "crispEdges");
        }

        canvas.Text(start - 6, y, Format(Reach * lowest / Shades), "end", NameSize, Chart.Quiet);
        canvas.Text(start + Length + 6, y, Format(Reach), size: NameSize, opacity: Chart.Quiet);
        canvas.Height = y + 14;
    }
}
