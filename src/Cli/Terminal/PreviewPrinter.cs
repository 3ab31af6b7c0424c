using SpdBench.Service;
using SpdBench.Sweeps;

namespace SpdBench.Cli.Terminal;

/// <summary>What <c>--dry-run</c> shows.</summary>
internal static class PreviewPrinter
{
    public static void Print(SweepPreview preview, bool json) => Output.Result(preview, json, () =>
    {
        var runs = Output.Count(preview.Runs, "run");
        Output.Line(preview.Searches.Count == 0
            ? $"{preview.Outline.Name}: {runs}, of which {preview.Finished:N0} are finished already. Nothing was run."
            : $"{preview.Outline.Name}: at most {runs}, trials included; finished ones will be reused. Nothing was run.");
        foreach (var dataset in preview.Outline.Datasets)
        {
            var classes = dataset.Classes.Count > 0 ? $"{dataset.Classes.Count} classes" : "regression";
            Output.Line($"\n{dataset.Name}: {Output.Count(dataset.Samples, "sample")}, {classes}; {dataset.Protocol["kind"]}; {string.Join(", ", dataset.Metrics)}");
            Output.Table(
                ["configuration", "pipeline", "search", "sees of test subject"],
                dataset.Configs.Select(config => new[]
                {
                    config.Name,
                    string.Join(", ", config.Pipeline.Select(step => step.Name)),
                    config.Tune is null ? (string?)config.Search?["sampler"] : "tuned",
                    config.Saw?.Text,
                }));
            SearchPrinter.PrintCosts(preview.Searches.Where(search => search.Dataset == dataset.Name));
            if (dataset.Permutations is { } test)
            {
                Output.Line($"  All again {Output.Count(test.Shuffles, "time")}, with the labels shuffled {test.How}.");
            }

            ReportPrinter.PrintChecks(dataset.Checks);
            Array.ForEach([.. dataset.Configs], PrintLayers);
            Array.ForEach([.. dataset.Warnings], warning => Output.Warn($"{dataset.Name}: {warning}"));
        }
    });

    private static void PrintLayers(OutlineConfig config)
    {
        if (config.Layers is not { } layers)
        {
            return;
        }

        var candidate = (config.Tune ?? config.Search) is null ? "" : " in the first candidate";
        Output.Line($"\n{config.Name}: {layers.Sum(layer => layer.Weights):N0} weights{candidate}");
        Output.Table(["layer", "gives", "shape", ">weights"], layers.Select(layer => new[]
        {
            new string(' ', 2 * layer.Depth) + layer.Name,
            layer.Gives,
            string.Join(" × ", layer.Shape),
            $"{layer.Weights:N0}",
        }));
    }
}
