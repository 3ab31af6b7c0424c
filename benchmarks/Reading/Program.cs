// Many small MAT files, against a loop over h5py: dotnet run --project benchmarks/Reading -- U-SPDNet/UAV_COV
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using SpdBench.Harness;

const int Rounds = 5;

if (args is not [var given] || !Directory.Exists(given))
{
    Console.Error.WriteLine("Give a folder of {split}/{label}/*.mat in MATLAB's v7.3 format. PYTHON names a Python that has h5py.");
    return 2;
}

var folder = Path.GetFullPath(given);
var pattern = Path.Join(folder, "{split}/{label}/*.mat");
using var product = new Product();
var sweep = product.Write("sweep.yaml", $$"""
    datasets: [{name: matrices, files: {{JsonSerializer.Serialize(pattern)}}, on_invalid: drop}]
    configs: [pipeline: [dummy]]
    """);

var two = Directory.CreateDirectory(Path.Join(product.Folder, "two")).FullName;
foreach (var (index, file) in Directory.EnumerateFiles(folder, "*.mat", SearchOption.AllDirectories).Take(2).Index())
{
    File.Copy(file, Path.Join(two, $"{index}.mat"));
}

// This builds the command, and brings the files into the system's cache for both sides.
await TimeAsync("run", sweep);

var peer = new List<double>();
var stored = new List<double>();
var startUp = new List<double>();
var again = new List<double>();
var files = 0;
for (var round = 0; round < Rounds; round++)
{
    (files, var seconds) = await PeerAsync();
    peer.Add(seconds);

    stored.Add(await AddAsync(pattern));
    startUp.Add(await AddAsync(Path.Join(product.Folder, "two/{label}.mat")));
    again.Add(await TimeStartAsync());
}

Console.WriteLine($"{files:N0} files, medians of {Rounds} rounds:");
Console.WriteLine($"h5py's loop, without Python's start: {Median(peer):0.00} s");
Console.WriteLine(
    $"'datasets add' in a new home, from start to end: {Median(stored):0.00} s, "
    + $"{Median(peer) / Median(stored):0.00} times as fast");
var reading = Median(stored) - Median(startUp);
Console.WriteLine($"the same, less the command's time on two files: {reading:0.00} s, {Median(peer) / reading:0.00} times as fast");
Console.WriteLine($"a second 'run', until it has queued the sweep: {Median(again):0.00} s");
return 0;

static double Median(List<double> seconds) => seconds.Order().ElementAt(seconds.Count / 2);

async Task<double> TimeAsync(params string[] arguments)
{
    var clock = Stopwatch.StartNew();
    (await product.RunAsync(arguments)).Expect(0);
    return clock.Elapsed.TotalSeconds;
}

async Task<double> TimeStartAsync()
{
    var clock = Stopwatch.StartNew();
    var process = product.Start("run", sweep);
    while (!process.HasExited && !process.Errors.Contains("already finished", StringComparison.Ordinal))
    {
        await Task.Delay(10);
    }

    var seconds = clock.Elapsed.TotalSeconds;
    (await process.FinishAsync()).Expect(0);
    return seconds;
}

async Task<double> AddAsync(string source)
{
    var home = Path.Join(product.Folder, "new home");
    var seconds = await TimeAsync("datasets", "add", "matrices", source, "--options", "{on_invalid: drop}", "--home", home);
    Directory.Delete(home, recursive: true);
    return seconds;
}

async Task<(int Files, double Seconds)> PeerAsync()
{
    var python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
    using var process = new ChildProcess(new ProcessStartInfo(python, [Path.Join(AppContext.BaseDirectory, "peer.py"), folder]));
    var words = (await process.FinishAsync()).Expect(0).Output.Split(' ');
    return (int.Parse(words[0], CultureInfo.InvariantCulture), double.Parse(words[1], CultureInfo.InvariantCulture));
}
