using System.IO.Compression;
using System.Text;
using System.Text.Json;
using SpdBench.Exports.Plots;
using SpdBench.Exports.Tables;
using SpdBench.Inputs;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Exports;

/// <summary>Fetches the curves and predictions of some runs, by run id.</summary>
public delegate Task<Dictionary<string, RunDetail>> DetailLoader(IReadOnlyCollection<string> runIds);

/// <param name="FileName">Made from the sweep's name, of letters, digits and hyphens only.</param>
public sealed record ExportedFile(byte[] Bytes, string ContentType, string FileName);

/// <summary>Turns a report into a file.</summary>
public static class Exporter
{
    public static IReadOnlyList<string> Formats { get; } =
    [
        "csv", "runs-csv", "predictions-csv", "json", "markdown", "latex", "subjects-latex",
        "html", "svg", "png", "plots",
    ];

    /// <param name="details">Without it, the plots of curves and predictions are left out.</param>
    /// <param name="plot">For <c>svg</c> and <c>png</c>: which plot, the comparison unless given.</param>
    /// <exception cref="InputException">There is no such format or plot; the message lists those there are.</exception>
    public static async Task<ExportedFile> ExportAsync(
        string format, SweepReport report, DetailLoader? details = null, string? plot = null)
    {
        var stem = Plot.Slug(report.Name) is { Length: > 0 } slug ? slug : "sweep";
        ExportedFile Text(
            string text,
            string type,
            string ending) => new(Encoding.UTF8.GetBytes(text), $"{type}; charset=utf-8", stem + ending);

        switch (format.ToLowerInvariant())
        {
            case "csv":
                return Text(CsvExport.Rows(report), "text/csv", ".csv");
            case "runs-csv":
                return Text(CsvExport.Runs(report), "text/csv", "-runs.csv");
            case "predictions-csv":
                var predictions = await PredictionsExport.WriteAsync(
                    report, details ?? throw new ArgumentNullException(nameof(details)));
                return new(predictions, "text/csv; charset=utf-8", $"{stem}-predictions.csv");
            case "json":
                return new(JsonSerializer.SerializeToUtf8Bytes(report, Json.Indented), "application/json", stem + ".json");
            case "markdown" or "md":
                return Text(MarkdownExport.Write(report), "text/markdown", ".md");
            case "latex" or "tex":
                return Text(LatexExport.Write(report), "application/x-tex", ".tex");
            case "subjects-latex":
                return Text(LatexExport.WriteSubjects(report), "application/x-tex", "-subjects.tex");
            case "html":
                return Text(HtmlExport.Write(report, await SweepPlots.All(report, details).ToListAsync()), "text/html", ".html");
            case "svg":
                var vector = await FindAsync(report, details, plot);
                return Text(vector.Svg, "image/svg+xml", $"-{vector.Name}.svg");
            case "png":
                var raster = await FindAsync(report, details, plot);
                return new(raster.ToPng(), "image/png", $"{stem}-{raster.Name}.png");
            case "plots" or "zip":
                return new(Zip(await SweepPlots.All(report, details).ToListAsync()), "application/zip", $"{stem}-plots.zip");
            default:
                throw new InputException(Names.Unknown("format", format, Formats));
        }
    }

    private static async Task<Plot> FindAsync(SweepReport report, DetailLoader? details, string? name)
    {
        var others = new List<string>();
        await foreach (var plot in SweepPlots.All(report, details))
        {
            if (name is null || plot.Name == name)
            {
                return plot;
            }

            others.Add(plot.Name);
        }

        throw new InputException(
            others.Count == 0 ? "there is nothing to plot until a run has finished." : Names.Unknown("plot", name!, others));
    }

    private static byte[] Zip(List<Plot> plots)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var plot in plots)
            {
                using var entry = zip.CreateEntry($"{plot.Name}.svg").Open();
                entry.Write(Encoding.UTF8.GetBytes(plot.Svg));
            }
        }

        return bytes.ToArray();
    }
}
