using System.Diagnostics;
using System.Reflection;

namespace SpdBench.Harness;

/// <summary>The <c>spdbench</c> command as users run it from the checkout, on a temporary home. Disposing it ends all that it started.</summary>
public sealed class Product : IDisposable
{
    private static readonly Lazy<bool> Built = new(() => new ChildProcess(new ProcessStartInfo(Script, ["--version"])).FinishAsync(1200).GetAwaiter().GetResult().Expect(0).HasExited);

    private readonly List<ChildProcess> _started = [];

    public static string Root { get; } = typeof(Product).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == "RepositoryRoot").Value!;

    public static string Script => Path.Combine(Root, "spdbench");

    /// <summary>Another build, to compare with.</summary>
    public string Program { get; init; } = Script;

    /// <summary>The working folder of its commands.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("spdbench-test-").FullName;

    public string Home => Path.Combine(Folder, "home");

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>Writes a file in <see cref="Folder"/>, and gives its path.</summary>
    public string Write(string name, string text)
    {
        var path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    public ChildProcess Start(params IEnumerable<string> arguments)
    {
        _ = Built.Value;
        var start = new ProcessStartInfo(Program, arguments) { WorkingDirectory = Folder };
        Array.ForEach(["SPDBENCH_SERVER", "SPDBENCH_DATABASE", "SPDBENCH_TOKEN"], name => start.Environment.Remove(name));
        start.Environment["SPDBENCH_HOME"] = Home;
        Variables.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        var process = new ChildProcess(start);
        lock (_started)
        {
            _started.Add(process);
        }

        return process;
    }

    public Task<ChildProcess> RunAsync(params IEnumerable<string> arguments) => Start(arguments).FinishAsync();

    /// <summary>Starts <c>serve</c>, on free ports unless the arguments name some, and waits until it is up.</summary>
    public async Task<Server> ServeAsync(params string[] arguments)
    {
        string[] Unless(string option, string value) => arguments.Contains(option) ? [] : [option, value];
        var process = Start(["serve", .. arguments, .. Unless("--urls", "http://127.0.0.1:0"), .. Unless("--silo-port", "0"), .. Unless("--gateway-port", "0"), .. Unless("--rate-limit", "100000")]);
        return new Server(process, new Uri(await process.LineAfterAsync("Dashboard:")), await process.LineAfterAsync("Workers join with: spdbench worker --gateway"));
    }

    /// <summary>Starts a worker with a home of its own, named after it.</summary>
    public ChildProcess StartWorker(string name, string gateways, params string[] arguments) =>
        Start(["worker", "--gateway", gateways, "--name", name, "--home", Path.Combine(Folder, name), .. arguments.Contains("--slots") ? arguments : [.. arguments, "--slots", "1"]]);

    public void Dispose()
    {
        _started.ForEach(process => process.Dispose());
        try
        {
            Directory.Delete(Folder, recursive: true);
        }
        catch (IOException)
        {
            // The slots of a worker that a test killed may still be on their way out.
        }
    }
}
