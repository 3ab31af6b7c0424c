// From meshes to a lead field, against MNE on one thread: dotnet run --project benchmarks/LeadField [-- TRIANGLES]
using System.Diagnostics;
using System.Globalization;
using SpdBench.Harness;

const int Rounds = 5;

// Each is an icosahedron, divided once more than the one before.
string[] sizes = ["20", "80", "320", "1280", "5120"];
var triangles = args is [var given] ? given : "1280";
var grade = Array.IndexOf(sizes, triangles);
if (grade < 2)
{
    Console.Error.WriteLine("Give 320, 1280 or 5120 triangles for each surface. PYTHON names a Python that has MNE.");
    return 2;
}

using var product = new Product();
await PeerAsync("write", product.Folder, grade.ToString(CultureInfo.InvariantCulture));

// This builds the command.
await OursAsync();

var ours = new List<double>();
var theirs = new List<double>();
string[] answer = [];
for (var round = 0; round < Rounds; round++)
{
    ours.Add(await OursAsync());
    answer = (await PeerAsync("solve", product.Folder)).Split(' ', StringSplitOptions.TrimEntries);
    theirs.Add(double.Parse(answer[0], CultureInfo.InvariantCulture));
}

var difference = double.Parse(answer[1], CultureInfo.InvariantCulture);
Console.WriteLine($"3 × {triangles} triangles, 64 electrodes, {answer[2]} sources.");
Console.WriteLine($"CPU time, medians of {Rounds} rounds:");
Console.WriteLine($"MNE {answer[3]}, without Python's start: {Median(theirs):0.00} s");
Console.WriteLine(
    $"'leadfield', from start to end: {Median(ours):0.00} s, {Median(theirs) / Median(ours):0.0} times as fast");
Console.WriteLine($"The lead fields differ by {difference:0.0e0} of their norm.");
return difference < 0.01 ? 0 : 1;

static double Median(List<double> seconds) => seconds.Order().ElementAt(seconds.Count / 2);

static async Task<string> PeerAsync(params string[] arguments)
{
    var python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
    var start = new ProcessStartInfo(python, [Path.Join(AppContext.BaseDirectory, "peer.py"), .. arguments]);
    foreach (var library in new[] { "OMP", "OPENBLAS", "MKL", "NUMBA" })
    {
        start.Environment[$"{library}_NUM_THREADS"] = "1";
    }

    using var process = new ChildProcess(start);
    return (await process.FinishAsync(seconds: 3600)).Expect(0).Output;
}

// The CPU time of all the command's threads, the compiler's among them, as the shell measures it.
async Task<double> OursAsync()
{
    const string Timed = "TIMEFORMAT='%U %S'; time \"$0\" leadfield --bem head-bem.fif --sources head-src.fif "
        + "--electrodes cap_raw.fif --trans head-trans.fif --output ours.npz";
    var start = new ProcessStartInfo("bash", ["-c", Timed, Product.Script]) { WorkingDirectory = product.Folder };
    start.Environment["LC_ALL"] = "C";
    using var process = new ChildProcess(start);
    var times = (await process.FinishAsync(seconds: 1200)).Expect(0).Errors.TrimEnd().Split('\n')[^1];
    return times.Split(' ').Sum(seconds => double.Parse(seconds, CultureInfo.InvariantCulture));
}
