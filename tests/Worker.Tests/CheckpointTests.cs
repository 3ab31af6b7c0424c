using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Running;
using SpdBench.Worker.Slots;

namespace SpdBench.Worker.Tests;

public sealed class CheckpointTests : IDisposable
{
    private static readonly Lease Lease = new("run", 1, "sweep", "label", "{}", 0, null);

    private readonly TempFolder _folder = new();
    private readonly FlakyCluster _cluster = new();

    private ContentFolder Waiting => new(Path.Combine(_folder.Path, "waiting"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Through_an_outage_two_checkpoints_wait_at_most_and_only_the_newest_is_sent()
    {
        _cluster.StoreIsAway = true;
        await using var uploads = Uploads();
        var newest = "";
        for (byte state = 0; state < 30; state++)
        {
            uploads.Add(newest = Save(state), isLast: false);
            Assert.InRange(Directory.GetFiles(Waiting.Folder).Length, 1, 2);
        }

        await Eventually.TrueAsync(
            () => Task.FromResult(_cluster.Asked.Contains(newest)), () => "a try with the newest");
        _cluster.StoreIsAway = false;

        Assert.True(await uploads.FinishAsync(default));
        Assert.Equal([newest], _cluster.Committed);
        Assert.Empty(Directory.GetFiles(Waiting.Folder));
    }

    [Fact]
    public async Task A_stopping_worker_drops_an_upload_under_way_for_its_last_checkpoint()
    {
        await using var uploads = Uploads();
        uploads.Add(_cluster.Stalled = Save(1), isLast: false);
        await Eventually.TrueAsync(() => Task.FromResult(!_cluster.Asked.IsEmpty), () => "the first upload");
        var last = Save(2);
        uploads.Add(last, isLast: true);

        await Eventually.TrueAsync(() => Task.FromResult(!_cluster.Committed.IsEmpty), () => "the last upload");
        Assert.Equal([last], _cluster.Committed);
    }

    [Fact]
    public async Task An_upload_that_misses_the_deadline_is_owned_up_to_and_leaves_nothing()
    {
        var uploads = Uploads();
        uploads.Add(_cluster.Stalled = Save(1), isLast: true);
        Assert.False(await uploads.FinishAsync(new CancellationToken(canceled: true)));
        await uploads.DisposeAsync();
        Assert.False(Directory.Exists(Waiting.Folder));
    }

    [Fact]
    public void A_worker_clears_away_the_checkpoints_of_a_killed_one_and_leaves_those_of_a_live_one()
    {
        using var live = new CheckpointFolder(_folder.Path);
        var kept = live.For(Lease).Add(file => file.WriteByte(1));
        var orphan = Directory.CreateDirectory(Path.Combine(_folder.Path, CheckpointFolder.Name, "killed", "run-1"));

        using var next = new CheckpointFolder(_folder.Path);
        new FileCache(_folder.Path, limit: 0).Trim();

        Assert.True(live.For(Lease).Contains(kept));
        Assert.False(Directory.Exists(orphan.FullName));
    }

    [Theory]
    [InlineData(0.01, 0.1, 10)]
    [InlineData(5, 1, 45)]
    [InlineData(1, 100, 400)]
    [InlineData(9000, 0, 3600)]
    public void The_period_grows_with_the_cost(double writing, double sending, double expected) =>
        Assert.Equal(
            expected, new CheckpointPace(10) { WritingSeconds = writing, SendingSeconds = sending }.PeriodSeconds);

    private CheckpointUploads Uploads() => new(Lease, Waiting, _cluster.Links, TimeProvider.System, _ => { });

    private string Save(byte state) => Waiting.Add(file => file.Write([.. Enumerable.Repeat(state, 100_000)]));
}
