// The cluster on PostgreSQL, with real processes on loopback: dotnet run --project benchmarks/Cluster [PART]
using SpdBench.Benchmarks.Cluster;

await (args switch
{
    [] => Throughput.RunAsync(),
    ["against", var program] => Throughput.CompareAsync(Path.GetFullPath(program)),
    ["idle"] => IdleSlots.RunAsync(),
    ["bulk"] => BulkLoad.RunAsync(),
    ["checkpoints"] => LargeCheckpoints.RunAsync(),
    ["slow-link"] => SlowLink.RunAsync(),
    ["upload"] => LargeUpload.RunAsync(),
    _ => Console.Error.WriteLineAsync("The parts are: against PROGRAM, idle, bulk, checkpoints, slow-link, upload."),
});
