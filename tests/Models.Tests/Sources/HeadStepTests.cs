using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs.Documents;
using SpdBench.Models.Configs;
using SpdBench.Models.External;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sources;
using SpdBench.Models.Sources.Heads;
using static SpdBench.Models.Tests.Pipelines.Fixtures;
using static SpdBench.Models.Tests.Sources.GeneratedHead;

namespace SpdBench.Models.Tests.Sources;

/// <summary>From a sweep's keys, through the client and the stored file, to the regions' signals.</summary>
public sealed class HeadStepTests : IDisposable
{
    private const string Head = "bem: head-bem.fif, electrodes: cap_raw.fif, trans: head-trans.fif, annot: lh.thirds.annot";
    private const string Cortex = $"{Head}, sources: cortex-src.fif";

    private readonly GeneratedHead _head = new();
    private readonly LeadFieldResolver _resolver;
    private readonly SampleSet _epoch;

    public HeadStepTests()
    {
        _resolver = new(_head.Folder.Path, canStore: true, _head.Warnings.Add);

        // 200 samples of noise, then 8 of signal. Two of the cap's channels are missing, and the rest are reversed.
        var epoch = SampleSets.OfSignals([_head.Expected("epoch")]);
        var channels = VariableSet.Read(_head["expected.npz"]).Find("channels").Texts();
        _epoch = epoch.WithValues(epoch.Shape with { SamplingRate = 100, StartTime = -2, Channels = channels }, epoch.ToArray());
    }

    public void Dispose() => _head.Dispose();

    [Theory]
    [InlineData("free", Cortex)]
    [InlineData("loose", $"{Cortex}, loose: 0.2")]
    [InlineData("fixed", $"{Cortex}, fixed: true")]
    [InlineData("fixed", $"{Cortex}, loose: 0")]
    [InlineData("free_depth", $"{Cortex}, depth: 0.8")]
    [InlineData("loose_depth", $"{Cortex}, loose: 0.2, depth: 0.8")]
    [InlineData("fixed_depth", $"{Cortex}, fixed: true, depth: 3")]
    [InlineData("mixed_loose", $"{Head}, sources: mixed-src.fif, loose: 0.2, depth: 0.8")]
    [InlineData("mixed_loose", "forward: mixed-fwd.fif, annot: [lh.thirds.annot, rh.thirds.annot], loose: 0.2, depth: 0.8")]
    public void The_regions_signals_are_those_of_MNE(string expected, string keys)
    {
        var error = Error(_head.Expected(expected), AfterTheEvent(Regions(Resolve(keys))));

        TestContext.Current.TestOutputHelper.WriteLine($"{expected}: {error:0.0e0}");
        Assert.InRange(error, 0, 1e-5);
        Assert.Empty(_head.Warnings);
    }

    [Fact]
    public void The_commands_file_and_the_keys_give_one_stored_file_wherever_the_keys_stand()
    {
        var files = _head.Files with { Sources = _head["cortex-src.fif"], Annot = [_head["lh.thirds.annot"]] };
        ForwardSolution.Of(files, Assert.Fail).Write(_head["head.npz"]);
        var dotted = string.Join(", ", Cortex.Split(", ").Select(key => $"sources.{key}"));
        var expected = Resolve("lead_field: head.npz").ToJson().ToJsonString();

        Assert.Equal(expected, Resolve(Cortex).ToJson().ToJsonString());
        Assert.Equal(expected, ResolveSweep($"configs: [{{pipeline: [sources], set: {{{dotted}}}}}]").ToJson().ToJsonString());
        Assert.Equal(expected, ResolveSweep($"{{defaults: {{sources: {{{Cortex}}}}}, configs: [pipeline: [sources]]}}").ToJson().ToJsonString());
        Assert.Contains(Assert.Single(_resolver.Outgoing).Hash, expected);
    }

    [Fact]
    public void Where_nothing_can_be_stored_a_small_head_travels_inside_with_its_normals()
    {
        var sweep = SweepInliner.Inline(Yaml.Parse($"sources: {{{Cortex}, fixed: true}}").AsMap("a step"), _head.Folder.Path);

        Assert.InRange(Error(_head.Expected("fixed"), AfterTheEvent(Regions(PipelineSpec.Parse(sweep)))), 0, 1e-5);
    }

    [Fact]
    public void An_export_keeps_the_form_that_names_its_stored_runs_unless_it_is_too_large_for_it()
    {
        Export("small.npz", new(2, 3, [1, 2, 3, 4, 5, 6]), ["a"]);
        Export("large.npz", Normal(1, 30, 3 * 7000), [.. Enumerable.Range(0, 7000).Select(source => $"r{source % 3}")]);

        Assert.Equal(
            """[{"name":"sources","version":1,"parameters":{"lead_field":{"channels":null,"gain":"AACAPwAAAEAAAEBAAACAQAAAoEAAAMBA","regions":["a"]},"noise_window":null,"snr":3}}]""",
            Resolve("lead_field: small.npz").ToJson().ToJsonString());
        Assert.Empty(_resolver.Outgoing);
        var large = Resolve("lead_field: large.npz");
        Assert.InRange(large.ToJson().ToJsonString().Length, 0, 300);
        var direct = new RegionSources { LeadField = LeadField.Read(_head["large.npz"]) }.FitTransform(_epoch, new());
        Assert.Equal(direct.ToArray(), Regions(large).ToArray());
        Assert.Contains("takes them to be in the same order", Assert.Single(_head.Warnings));
    }

    [Fact]
    public void A_stored_file_must_be_what_the_sweep_says()
    {
        var json = Resolve(Cortex).ToJson().ToJsonString();

        Assert.Contains("is not the lead field that", Refusal(() => Regions(PipelineSpec.Parse(json.Replace("Fp1", "Fp9").Replace("Fz", "Fp1")))));
        Assert.Throws<IOException>(() => PipelineSpec.Parse(json).Build().Steps[0].Fit(_epoch));
    }

    [Fact]
    public void Keys_that_cannot_be_followed_are_refused_before_any_run()
    {
        string Refused(string keys) => Refusal(() => Resolve(keys).OutputShape(_epoch.Shape, _epoch.Labels));

        Assert.Contains("cannot be fixed", Refused("lead_field: mixed-fwd.fif, fixed: true"));
        Assert.Contains("need the sources' normals", Refused("sphere: true, electrodes: cap_raw.fif, sources: volume-src.fif, trans: head-trans.fif, loose: 0.5"));
        Assert.Contains("only one of them", Refused("fixed: true, loose: 0.2"));
        Assert.Contains("not both", Refused($"{Cortex}, lead_field: head.npz"));
        Assert.Contains("must stand in one place", Refused("annot: lh.thirds.annot"));
        Assert.Contains("not millimetres", Refused("sphere: [0, 0, 40, 95], electrodes: cap_raw.fif"));
        var onServer = PipelineSpec.Parse($"[sources: {{{Cortex}}}]");
        Assert.Contains("a server never opens", Refusal(() => onServer.OutputShape(_epoch.Shape, _epoch.Labels)));
    }

    [Theory]
    [InlineData("C3", "central-lh")]
    [InlineData("Fp2", "prefrontal-rh")]
    [InlineData("T8", "temporal-rh")]
    [InlineData("O1", "occipital-lh")]
    public void With_names_alone_a_dipole_is_strongest_in_the_region_below_its_electrode(string electrode, string region)
    {
        var spheres = StandardHead.Spheres;
        var direction = TenFive.Find(electrode).Value;
        var gain = spheres.Gain(StandardHead.Electrodes(_epoch.Shape.Channels), [spheres.Centre + (direction * 0.07)]);
        var shape = DataShape.Signals(gain.Rows, 1) with { Channels = _epoch.Shape.Channels };

        var regions = Make<RegionSources>("sources")
            .FitTransform(_epoch.WithValues(shape, gain.Times(direction.ToArray())), new() { Warn = _head.Warnings.Add });

        Assert.Equal(region, regions.Shape.Channels.Zip(regions.ToArray()).MaxBy(each => each.Second).First);
        Assert.Equal([StandardHead.Caveat], _head.Warnings);
    }

    [Fact]
    public void With_names_alone_a_channel_of_another_system_is_named()
    {
        var step = Make<RegionSources>("sources");
        var shape = DataShape.Signals(3, 10);

        Assert.Contains("no position for E7, Fpz-Cz", Refusal(() => step.OutputShape(shape with { Channels = ["Cz", "E7", "Fpz-Cz"] }, _epoch.Labels)));
        Assert.Contains("the channels have no names", Refusal(() => step.OutputShape(shape, _epoch.Labels)));
    }

    [Theory]
    [InlineData("[recenter: {by: subject}, sources, log_variance, dummy]", true)]
    [InlineData("[sources, recenter: {by: subject}, log_variance, dummy]", false)]
    public void Channels_that_are_mixed_before_the_step_are_warned_of(string pipeline, bool isWarned)
    {
        var shape = DataShape.Signals(6, 40) with { Channels = ["Fz", "C3", "C4", "Pz", "O1", "T8"] };
        var labels = new SampleLabels(4) { Classes = ["a", "b"], Labels = [0, 1, 0, 1], Subjects = ["1", "1", "1", "1"] };
        var epochs = new SampleSet(shape, Normal(1, 4, 6 * 40).Values, labels);

        PipelineSpec.Parse(pipeline).Build().Fit(epochs, new() { Warn = _head.Warnings.Add });

        Assert.Equal(isWarned, _head.Warnings.Exists(text => text.Contains("Put recenter after sources")));
    }

    [Fact]
    public void A_grid_whose_normals_mean_nothing_is_warned_of_beside_a_cortex_too()
    {
        var cortex = _head.Solve(_head.Files);
        var normals = cortex.Normals.Select(normal => normal == default ? new Point3(0, 0, 1) : normal);
        var mixed = new LeadField(cortex.Gain, cortex.Regions, cortex.Channels) { Normals = [.. normals] };

        new RegionSources { LeadField = mixed, Loose = 0.2 }.Fit(_epoch, new() { Warn = _head.Warnings.Add });
        Assert.StartsWith("12 sources have the same normal", Assert.Single(_head.Warnings));
        new RegionSources { LeadField = LeadField.Standard, Fixed = true }
            .Fit(_epoch, new() { Warn = _head.Warnings.Add });
        Assert.Equal([StandardHead.Caveat], _head.Warnings.Skip(1));
    }

    private static DenseMatrix AfterTheEvent(SampleSet regions) =>
        DenseMatrix.Create(regions.Shape.Dims[0], 8, (row, time) => regions.MatrixAt(0)[row, 200 + time]);

    private PipelineSpec Resolve(string keys) => ResolveSweep($"configs: [pipeline: [sources: {{{keys}}}]]");

    private PipelineSpec ResolveSweep(string text)
    {
        var sweep = SweepInliner.Inline(Yaml.Parse(text).AsMap("a sweep"), _head.Folder.Path, _resolver);
        var defaults = sweep["defaults"]?.AsMap("defaults") ?? MapNode.Empty;
        return ModelConfig.Resolve(sweep["configs"].AsList()[0].AsMap("a config"), defaults, _epoch.Shape, _epoch.Labels).Single().Pipeline;
    }

    /// <summary>As a worker does it: from the canonical form, and the stored files.</summary>
    private SampleSet Regions(PipelineSpec pipeline)
    {
        foreach (var leadField in _resolver.Outgoing)
        {
            using var file = File.Create(_head[leadField.Hash]);
            leadField.Write(file);
        }

        var context = new FitContext { StoredFiles = [.. _resolver.Outgoing.Select(file => _head[file.Hash])], Warn = _head.Warnings.Add };
        return ((Transformer)PipelineSpec.Parse(pipeline.ToJson().ToJsonString()).Build().Steps[0]).FitTransform(_epoch, context);
    }

    private void Export(string name, DenseMatrix gain, string[] regions)
    {
        using var file = new NumpyWriter(_head[name]);
        file.Add("lead_field", [gain.Rows, gain.Columns], row => gain.Row(row));
        file.Add("regions", regions);
    }
}
