using System.Diagnostics;
using System.Text.Json.Nodes;
using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Tests.External;

/// <summary>The program is a shell script, which keeps what it is handed and answers with a prepared file.</summary>
public sealed class ExternalModelTests : IDisposable
{
    private const string Answer = """cp answer.npz "$1/predictions.npz" """;

    private static readonly SampleSet Samples = new(DataShape.Vectors(2), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], new SampleLabels(5)
    {
        Classes = ["left", "right"],
        Labels = [0, 1, 0, 1, 0],
        Subjects = ["Zoë", "Zoë", "s2", "s2", "s2"],
        Recordings = ["left/1", "right/1", "left/1", "right/2", "left/2"],
    });

    private readonly TempFolder _folder = new();
    private readonly List<string> _log = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_program_gets_the_sets_and_the_seed_but_no_test_labels()
    {
        Prepare(archive => archive.Add("y", new[] { 1, 0 }));
        var predictions = Run($"""cp -r "$1" kept; echo "$1" > where; {Answer}""", "parameters: {rate: 0.5, depth: 3, names: [a, '1']}");

        Assert.Equal([1, 0], predictions.Labels);
        var (train, test) = (NumpyFile.ReadArchive(_folder.File("kept/train.npz")), NumpyFile.ReadArchive(_folder.File("kept/test.npz")));
        Assert.Equal([3, 2], ((NumericArray)train["X"]).Shape);
        Assert.Equal([1, 2, 3, 4, 5, 6], ((NumericArray)train["X"]).Real);
        Assert.Equal(["0", "1", "0"], train["y"].Texts());
        Assert.Equal(["Zoë", "Zoë", "s2"], train["subject"].Texts());
        Assert.Equal(["X", "subject"], test.Keys.Order(StringComparer.Ordinal));
        Assert.Equal([7, 8, 9, 10], ((NumericArray)test["X"]).Real);
        var run = JsonNode.Parse(File.ReadAllText(_folder.File("kept/run.json")));
        Assert.Equal("""{"depth":3,"names":["a","1"],"rate":0.5}""", run["parameters"].ToJsonString());
        Assert.Equal((7, "classification", """["left","right"]"""), ((int)run["seed"], (string)run["task"], run["classes"].ToJsonString()));
        Assert.False(Directory.Exists(File.ReadAllText(_folder.File("where")).Trim()));
    }

    [Fact]
    public void Labels_follow_from_probabilities_or_from_one_decision_value()
    {
        Prepare(archive => archive.Add("probabilities", [2, 2], row => row == 0 ? new[] { 0.2, 0.8 } : [0.9, 0.1]));
        var probable = Run(Answer);
        Assert.Equal([1, 0], probable.Labels);
        Assert.Equal([0.2, 0.8, 0.9, 0.1], probable.Probabilities);

        Prepare(archive => archive.Add("decisions", new[] { -2.0, 3.0 }));
        Assert.Equal([0, 1], Run(Answer).Labels);
    }

    [Fact]
    public void It_regresses()
    {
        Prepare(archive => archive.Add("y", new[] { 4.5, -1 }));
        Assert.Equal([4.5, -1], Run(Answer, samples: Samples.WithLabels(new SampleLabels(5) { Targets = [1, 2, 3, 4, 5] })).Values);
    }

    [Theory]
    [InlineData("y", new[] { 0.0, 1, 1 }, "has the shape (3), and must have (2)")]
    [InlineData("y", new[] { 0.0, 2 }, "from 0 to 1")]
    [InlineData("y", new[] { 0.0, double.NaN }, "NaN")]
    [InlineData("probabilities", new[] { 0.5, 0.5 }, "must have (2, 2)")]
    [InlineData("probability", new[] { 0.5, 0.5 }, "did you mean 'probabilities'")]
    public void A_wrong_answer_is_refused_with_its_cause(string name, double[] values, string cause)
    {
        Prepare(archive => archive.Add(name, values));
        Assert.Contains(cause, Assert.Throws<InputException>(() => Run(Answer)).Message);
    }

    [Theory]
    [InlineData("true", "was not written")]
    [InlineData("""echo text > "$1/predictions.npz" """, "predictions.npz of the program 'mine'")]
    public void A_missing_or_damaged_answer_is_refused(string script, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Run(script)).Message);

    [Theory]
    [InlineData("echo 'ValueError: no good' >&2; exit 3", "ended with code 3: ValueError: no good")]
    [InlineData("echo '# edited' >> model.sh", "have changed since the worker started")]
    public void A_failing_program_is_a_fault_that_another_attempt_may_not_have(string script, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<IOException>(() => Run(script)).Message);

    [Fact]
    public void Another_version_of_the_program_is_not_run()
    {
        Assert.Contains("with digest 0123abcd", Assert.Throws<IOException>(() => Run("touch ran", "digest: 0123abcd")).Message);
        Assert.False(File.Exists(_folder.File("ran")));
    }

    [Fact]
    public void A_sweep_cannot_name_a_command_of_its_own() =>
        Assert.Contains("--programs", Assert.Throws<IOException>(() => new ExternalModel { Program = "/bin/true" }.Fit(Samples)).Message);

    [Fact]
    public void The_log_keeps_the_start_and_the_end_of_long_output()
    {
        Prepare(archive => archive.Add("y", new[] { 1, 0 }));
        Run($"seq 1 9999; head -c 3000000 /dev/zero | tr '\\0' x; {Answer}");
        Assert.Equal((2 * ProgramOutput.KeptLines) + 1, _log.Count);
        Assert.Equal(["1", "… 9,600 lines left out …", "9999", new string('x', ProgramOutput.MaxLineLength)], [_log[0], _log[ProgramOutput.KeptLines], _log[^2], _log[^1]]);
    }

    [Fact]
    public void Cancelling_kills_the_program_and_its_children()
    {
        using var cancellation = new CancellationTokenSource();
        var child = 0;
        var context = new FitContext
        {
            Cancellation = cancellation.Token,
            Log = line =>
            {
                child = int.Parse(line, null);
                cancellation.Cancel();
            },
        };
        Assert.Throws<OperationCanceledException>(() => Run("sleep 60 & echo $!; wait", context: context));

        // An orphan that nobody has reaped yet is listed, in state Z.
        using var listing = Process.Start(new ProcessStartInfo("ps", ["-o", "stat=", "-p", $"{child}"]) { RedirectStandardOutput = true });
        Assert.Matches(@"^\s*(Z.*)?$", listing.StandardOutput.ReadToEnd());
    }

    private void Prepare(Action<NumpyWriter> write)
    {
        File.Delete(_folder.File("answer.npz"));
        using var archive = new NumpyWriter(_folder.File("answer.npz"));
        write(archive);
    }

    private Predictions Run(string script, string keys = "", SampleSet samples = null, FitContext context = null)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-in program is a POSIX shell script.");
        _folder.Write("model.sh", script + "\n");
        var programs = ExternalPrograms.Read(_folder.Write("programs.yaml", "mine: {command: [sh, model.sh], files: [model.sh]}"));
        var step = (Estimator)PipelineSpec.Parse($"[external: {{program: mine, {keys}}}]").Steps[0].Build();
        step.Fit((samples ?? Samples).Select([0, 1, 2]), (context ?? new FitContext { Log = _log.Add }) with { Programs = programs, Seed = 7 });
        return step.Predict((samples ?? Samples).Select([3, 4]));
    }
}
