using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace SpdBench.Harness;

/// <summary>A process that a test started, with all that it has printed. Disposing it kills it and its children.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();

    public ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.StandardInput.Close();
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public int ExitCode => _process.ExitCode;

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>The ids of its child processes, on Linux.</summary>
    public IReadOnlyList<int> Children =>
        [.. Directory.GetDirectories("/proc").Select(Path.GetFileName).Where(name => name!.All(char.IsAsciiDigit)).Select(name => int.Parse(name!, null)).Where(id => StatusOf(id, "PPid") == Id)];

    /// <summary>A number from a Linux process's status, such as <c>VmHWM</c>, its peak memory in kB; null when it has ended.</summary>
    public static long? StatusOf(int id, string field)
    {
        try
        {
            return File.ReadLines($"/proc/{id}/status").FirstOrDefault(line => line.StartsWith(field + ":", StringComparison.Ordinal)) is { } line
                ? long.Parse(line.Where(char.IsAsciiDigit).ToArray(), null)
                : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    public static Task<ChildProcess> RunAsync(string program, params IEnumerable<string> arguments) => new ChildProcess(new ProcessStartInfo(program, arguments)).FinishAsync();

    /// <param name="signal"><c>KILL</c>, <c>TERM</c>, <c>INT</c>, <c>STOP</c>, <c>CONT</c>, <c>ABRT</c>.</param>
    public static void Signal(int id, string signal)
    {
        var number = signal switch
        {
            "INT" => 2,
            "ABRT" => 6,
            "KILL" => 9,
            "TERM" => 15,
            "STOP" => OperatingSystem.IsLinux() ? 19 : 17,
            "CONT" => OperatingSystem.IsLinux() ? 18 : 19,
            _ => throw new ArgumentOutOfRangeException(nameof(signal)),
        };
        _ = Kill(id, number);
    }

    public void Signal(string signal) => Signal(Id, signal);

    /// <summary>Waits for it to end, and kills it if it has not within the time.</summary>
    public async Task<ChildProcess> FinishAsync(double seconds = 300)
    {
        try
        {
            await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(seconds));
            return this;
        }
        catch (TimeoutException)
        {
            _process.Kill(entireProcessTree: true);
            throw new TimeoutException($"Still running after {seconds} s: {this}");
        }
    }

    /// <summary>Throws, with all that it printed, unless it ended with this code.</summary>
    public ChildProcess Expect(int exitCode) => ExitCode == exitCode ? this : throw new InvalidOperationException($"Exit code {ExitCode}, not {exitCode}: {this}");

    /// <summary>Waits for a line of standard output that starts so, and gives the rest of it.</summary>
    public async Task<string> LineAfterAsync(string start, double seconds = 120)
    {
        string? Find() => Output.Split('\n').FirstOrDefault(line => line.StartsWith(start, StringComparison.Ordinal))?[start.Length..].Trim();
        await Eventually.TrueAsync(() => Task.FromResult(Find() is not null || HasExited), () => $"'{start}' from {this}", seconds);
        return Find() ?? throw new InvalidOperationException($"It ended without printing '{start}': {await FinishAsync()}");
    }

    public override string ToString() => $"{_process.StartInfo.FileName} {string.Join(' ', _process.StartInfo.ArgumentList)}\n{Output}\n{Errors}";

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeSpan.FromSeconds(10));
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int id, int signal);

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
