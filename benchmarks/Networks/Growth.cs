using System.Diagnostics;

namespace SpdBench.Benchmarks.Networks;

/// <summary>How time grows with the samples, and memory from run to run.</summary>
internal static class Growth
{
    /// <summary>Prints one row of the memory table: for a child process.</summary>
    public const string AloneFlag = "--memory-alone";

    public static void PrintScaling(Configuration[] configurations)
    {
        Configuration.WarmUp();
        var (few, many) = (Shape.Fpha, Shape.Fpha with { Count = 10 * Shape.Fpha.Count });
        var (small, large) = (few.Draw(), many.Draw());
        Markdown.Table(
            $"An FPHA epoch of {many.Count} samples over one of {few.Count}",
            [.. configurations.Select(configuration => configuration.Name)]);
        Markdown.Row(
            [.. configurations.Select(configuration =>
                Markdown.Ratio([configuration.EpochSeconds(many, large)], [configuration.EpochSeconds(few, small)]))]);
    }

    /// <summary>Each shape gets a process of its own, which holds the samples and trains every configuration three times.</summary>
    public static void PrintMemory(Shape[] shapes)
    {
        Markdown.Table(
            "Memory of a process that trains the seven configurations over and over, MB",
            "",
            "samples",
            "after round 1",
            "after round 3",
            "peak");
        foreach (var shape in shapes)
        {
            Console.WriteLine(Child.Output(Environment.ProcessPath!, [AloneFlag, shape.Name]));
        }
    }

    public static void PrintAlone(Shape shape)
    {
        var samples = shape.Draw();
        long Round()
        {
            Array.ForEach(Configuration.All, configuration => configuration.EpochSeconds(shape, samples));
            return Environment.WorkingSet;
        }

        long[] after = [Round(), Round(), Round()];
        long[] bytes = [8L * samples.Count * samples.Shape.Size, after[0], after[^1], Process.GetCurrentProcess().PeakWorkingSet64];
        Markdown.Row([shape.Name, .. bytes.Select(size => $"{size / 1e6:0}")]);
    }
}
