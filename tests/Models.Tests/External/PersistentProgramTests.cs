using SpdBench.Inputs;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;
using static SpdBench.Models.Tests.Pipelines.Fixtures;

namespace SpdBench.Models.Tests.External;

/// <summary>The program is a shell script that acts on its run's parameter.</summary>
public sealed class PersistentProgramTests : IDisposable
{
    private const string Script = """
        echo started >> starts
        while read folder; do
          case $(cat "$folder/run.json") in
            *refuse*) echo "spdbench: error no such kernel" ;;
            *crash*) echo "out of luck"; exit 3 ;;
            *hang*) touch hanging; sleep 600 ;;
            *) cp answer.npz "$folder/predictions.npz"; printf 'fitted\nspdbench: warning slow\nspdbench: done\n' ;;
          esac
        done
        """;

    private readonly TempFolder _folder = new();
    private readonly List<string> _said = [];
    private readonly ExternalPrograms _programs;

    public PersistentProgramTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-in program is a POSIX shell script.");
        using (var answer = new NumpyWriter(_folder.File("answer.npz")))
        {
            answer.Add("y", new[] { 1, 0, 2 });
        }

        _folder.Write("model.sh", Script);
        const string Keys = "{command: [sh, model.sh], files: [model.sh], persistent: true}";
        _programs = ExternalPrograms.Read(_folder.Write("programs.yaml", $"{{one: {Keys}, other: {Keys}}}"));
    }

    private int Starts => File.ReadAllLines(_folder.File("starts")).Length;

    public void Dispose()
    {
        _programs.Processes.EndAll();
        _folder.Dispose();
    }

    [Fact]
    public void One_process_does_the_runs_of_all_programs_with_its_command_and_outlives_an_error()
    {
        Assert.Equal([1, 0, 2], Run("one", "fit").Labels);
        Assert.Equal("no such kernel", Assert.Throws<InputException>(() => Run("one", "refuse")).Message);
        Assert.Equal([1, 0, 2], Run("other", "fit").Labels);

        Assert.Equal(1, Starts);
        Assert.Equal(["fitted", "warning: slow", "fitted", "warning: slow"], _said);
    }

    [Fact]
    public async Task After_a_crash_or_a_cancellation_the_next_run_has_a_new_process()
    {
        Assert.Contains("ended with code 3: out of luck", Assert.Throws<ProgramFailedException>(() => Run("one", "crash")).Message);

        using var cancellation = new CancellationTokenSource();
        var hanging = Task.Run(() => Run("one", "hang", cancellation.Token));
        while (!File.Exists(_folder.File("hanging")) && !hanging.IsCompleted)
        {
            await Task.Delay(10);
        }

        await cancellation.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => hanging);

        Assert.Equal([1, 0, 2], Run("one", "fit").Labels);
        Assert.Equal(3, Starts);
    }

    [Fact]
    public void A_workers_own_thread_settings_reach_its_programs_and_not_its_slots()
    {
        var environment = new Dictionary<string, string> { ["OMP_NUM_THREADS"] = "6" };

        ThreadCounts.ForSlot(environment);
        Assert.Equal("1", environment["OMP_NUM_THREADS"]);
        ThreadCounts.ForProgram(environment);

        Assert.Equal(("6", "1"), (environment["OMP_NUM_THREADS"], environment["MKL_NUM_THREADS"]));
    }

    private Predictions Run(string program, string action, CancellationToken cancellation = default)
    {
        var context = new FitContext
        {
            Programs = _programs,
            Log = _said.Add,
            Warn = text => _said.Add($"warning: {text}"),
            Cancellation = cancellation,
        };
        return Build($"external: {{program: {program}, parameters: {{action: {action}}}}}").Fit(Blobs(3, 2), context).Predict(Blobs(3, 2));
    }
}
