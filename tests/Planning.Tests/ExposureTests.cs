using SpdBench.Datasets.Samples;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Reports;
using static SpdBench.Planning.Tests.Noise;

namespace SpdBench.Planning.Tests;

/// <summary>Three subjects, each with two sessions of ten samples.</summary>
public sealed class ExposureTests : IDisposable
{
    private const string Plain = "pipeline: [tangent_space, lda]";
    private const string Adapting = "pipeline: [tangent_space: {tsupdate: true}, lda]";

    private static readonly SampleLabels Labels =
        Classes(60) with { Subjects = Names(60, row => row / 20), Sessions = Names(60, row => row / 10 % 2) };

    private readonly Planner _planner = new();

    public void Dispose() => _planner.Dispose();

    [Theory]
    [InlineData("leave_one_out", Plain, "nothing")]
    [InlineData("leave_one_out", Adapting, "unlabelled samples")]
    [InlineData("leave_one_out", "pipeline: [fgmdm: {tsupdate: true}]", "unlabelled samples")]
    [InlineData(
        "leave_one_out", "pipeline: [fgda, mdm], tune: {grid: {fgda.tsupdate: [false, true]}}", "unlabelled samples")]
    [InlineData("leave_one_out", "pipeline: [external: {program: p, digest: d}]", "perhaps unlabelled samples")]
    [InlineData("leave_one_out", "pipeline: [network: {layers: [domain_norm, spd_mlr], best_by: loss}]", "unlabelled samples")]
    [InlineData("leave_one_out", "pipeline: [network: {layers: [residual: {layers: [domain_norm]}, spd_mlr]}]", "unlabelled samples")]
    [InlineData("leave_one_out", "pipeline: [network: {layers: [domain_norm: {refit: false}, spd_mlr]}]", "nothing")]
    [InlineData("{kind: kfold, per: session}", "pipeline: [network: {layers: [domain_norm, spd_mlr], best_by: loss}]", "8 labels")]
    [InlineData(
        "{kind: leave_one_out, by: session}",
        "pipeline: [network: {layers: [domain_norm, spd_mlr]}]",
        "10 labels of other sessions and unlabelled samples")]
    [InlineData("{kind: kfold, per: subject}", Plain, "16 labels")]
    [InlineData("{kind: kfold, per: session}", Plain, "8 labels")]
    [InlineData("{kind: kfold, per: subject, folds: 3}", Adapting, "13 to 14 labels and unlabelled samples")]
    [InlineData("{kind: leave_one_out, by: session}", Plain, "10 labels of other sessions")]
    public async Task A_row_says_what_the_model_saw_of_the_test_subject(string protocol, string config, string expected)
    {
        var report = Report(await PlanAsync(Labels, protocol, config));

        Assert.Equal(expected, report.Rows.Single().Saw.Text);
    }

    [Fact]
    public async Task Held_out_subjects_are_unseen_whatever_the_cross_validation_sees()
    {
        var report = Report(await PlanAsync(Labels, "{kind: kfold, per: subject, held_out: [g2]}", Plain));

        Assert.Equal(ExposureKind.Labels, report.Rows.Single().Saw.Kind);
        Assert.Equal(ExposureKind.Nothing, report.HeldOut.Single().Saw.Kind);
    }

    [Fact]
    public async Task Data_without_subjects_are_never_said_to_be_unseen()
    {
        Assert.Null(Report(await PlanAsync(Classes(60), "kfold", Plain)).Rows.Single().Saw);
        Assert.Equal(new(null, null, true), Report(await PlanAsync(Classes(60), "kfold", Adapting)).Rows.Single().Saw);
    }

    /// <summary>From the outline as it is stored.</summary>
    private static SweepReport Report(SweepPlan plan) => ReportBuilder.Build(
        "id",
        SweepState.Running,
        Sweeps.Json.Read<SweepOutline>(Sweeps.Json.Write(plan.Outline)),
        [.. plan.Runs.Select(run => new Sweeps.Runs.RunRow
        {
            Id = run.Id,
            Dataset = run.Dataset,
            Config = run.Config,
            Seed = run.Seed,
            HeldOut = run.HeldOut,
            State = Sweeps.Runs.RunState.Queued,
        })],
        null);

    private Task<SweepPlan> PlanAsync(SampleLabels labels, string protocol, string config) => _planner.PlanAsync(
        $"{{datasets: [{{name: D, files: d.npz}}], protocol: {protocol}, configs: [{{{config}}}]}}",
        ("D", Covariances(new Noise(1).Epochs(60, 4, 40), labels)));
}
