using SpdBench.Benchmarks.Sleep;

switch (args)
{
    case ["tokens"]:
        await TokenBenchmark.CompareAsync();
        return 0;
    case ["tokens", var folder]:
        await TokenBenchmark.MeasureAsync(folder);
        return 0;
    case ["train", var text] when int.TryParse(text, out var steps) && steps > 0:
        NetworkBenchmark.Train(steps);
        return 0;
    case ["compare", var text] when int.TryParse(text, out var windows) && windows > 0:
        NetworkBenchmark.Compare(windows);
        return 0;
    case ["evaluate"]:
        NetworkBenchmark.Evaluate();
        return 0;
    case ["shuffled", var sweep]:
        await ShuffledControl.RunAsync(sweep);
        return 0;
    default:
        Console.Error.WriteLine("""
            tokens        time and memory from EDF files to tokens, for 1, 3 and 30 nights of eight hours
            tokens DIR    the same for the 'N PSG.edf' and 'N Base.edf' files in a folder
            train STEPS   time, memory and loss of the published L = 21 model, on one batch again and again
            compare N     a step of that model on N windows, beside its authors' code
            evaluate      encoding each epoch once against encoding every window
            shuffled FILE macro F1 of a sweep's spdtransnet defaults when the training labels are shuffled
            """);
        return 2;
}
