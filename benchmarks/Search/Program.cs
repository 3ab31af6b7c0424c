// How well searches choose: dotnet run --project benchmarks/Search -- tpe [SEEDS] | halving FPHA_FOLDER
using System.Globalization;
using SpdBench.Benchmarks.Search;

switch (args)
{
    case ["tpe"]:
        return Regret.Run(seeds: 30);
    case ["tpe", var seeds]:
        return Regret.Run(int.Parse(seeds, CultureInfo.InvariantCulture));
    case ["halving", var folder]:
        await Halving.RunAsync(Path.GetFullPath(folder));
        return 0;
    default:
        Console.Error.WriteLine("Give 'tpe [SEEDS]', or 'halving FPHA_FOLDER'.");
        return 2;
}
