using SpdBench.Sweeps;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Results;

namespace SpdBench.Worker.Tests;

public sealed class OutboxTests : IDisposable
{
    private static readonly Outcome Small = new("small", 1, Ending.Succeeded) { Detail = [1] };
    private static readonly Outcome Large =
        new("large", 1, Ending.Succeeded) { Detail = new byte[PackedDetail.MaxInlineBytes + 1] };

    private readonly TempFolder _folder = new();
    private readonly FlakyCluster _cluster = new();

    private OutboxFolder Disk => new(_folder.Path);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_result_is_on_disk_before_it_is_sent_and_not_after()
    {
        var wasOnDisk = new System.Collections.Concurrent.ConcurrentBag<bool>();
        _cluster.OnReport = outcomes =>
            wasOnDisk.Add(
                Disk.Recover().SelectMany(parcel => parcel.Outcomes).Any(saved => saved.RunId == outcomes[0].RunId));
        var outbox = NewOutbox();
        outbox.Post(Small);
        outbox.Post(Large);
        outbox.Close();

        await outbox.RunAsync(default);

        Assert.Equal([true, true], wasOnDisk);
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public async Task A_large_result_goes_as_a_file_holds_up_no_small_one_and_outlives_its_worker()
    {
        _cluster.StoreIsAway = true;
        using var killed = new CancellationTokenSource();
        var first = NewOutbox();
        var running = first.RunAsync(killed.Token);
        first.Post(Large);
        first.Post(Small);
        await Eventually.TrueAsync(() => Task.FromResult(!_cluster.Reported.IsEmpty), () => "the small result");
        await killed.CancelAsync();
        await running;

        _cluster.StoreIsAway = false;
        var second = NewOutbox();
        await second.RecoverAsync(default);
        second.Close();
        await second.RunAsync(default);

        var large = Assert.Single(_cluster.Reported, outcome => outcome.RunId == "large");
        Assert.Null(large.Detail);
        Assert.Equal(Large.Detail, _cluster.ContentOf(large.DetailFile));
    }

    [Fact]
    public async Task What_an_earlier_release_left_is_delivered()
    {
        await File.WriteAllTextAsync(Path.Combine(_folder.Path, "small-1.json"), Json.Write(Small));
        await NewOutbox().RecoverAsync(default);
        Assert.Equal("small", Assert.Single(_cluster.Reported).RunId);
    }

    private Outbox NewOutbox() => new(Disk, _cluster.Links, _ => { });
}
