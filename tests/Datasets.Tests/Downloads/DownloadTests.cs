using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Downloads;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Tests.Downloads;

public sealed class DownloadTests : IDisposable
{
    private static readonly byte[] Content = [.. Enumerable.Range(0, 5000).Select(index => (byte)(index % 251))];

    private readonly TempFolder _folder = new();

    private string Target => _folder.File("file.zip");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_download_that_keeps_breaking_carries_on_each_time_and_is_not_repeated()
    {
        using var server = new LoopbackServer(request => LoopbackServer.Send(Content, request.From, most: 1000));
        await FetchAsync(server);
        await FetchAsync(server);
        Assert.Equal([0, 1000, 2000, 3000, 4000], server.Requests.Select(request => request.From));
        Assert.Equal(Content, File.ReadAllBytes(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    [Fact]
    public async Task A_file_that_changed_between_two_commands_is_fetched_whole()
    {
        using var first = new LoopbackServer(request => request.From == 0 ? LoopbackServer.Send(new byte[9000], most: 6000, headers: "ETag: \"old\"\r\n") : LoopbackServer.Head(403));
        await Assert.ThrowsAsync<InputException>(() => FetchAsync(first));
        Assert.False(File.Exists(Target));
        using var second = new LoopbackServer(_ => LoopbackServer.Send(Content));
        await FetchAsync(second);
        Assert.Equal(new(6000, "\"old\""), Assert.Single(second.Requests));
        Assert.Equal(Content, File.ReadAllBytes(Target));
    }

    [Fact]
    public async Task A_part_that_the_server_cannot_continue_is_started_again()
    {
        _folder.Put("file.zip.part", new byte[7000]);
        using var server = new LoopbackServer(request => request.From > 0 ? LoopbackServer.Head(416) : LoopbackServer.Send(Content));
        await FetchAsync(server);
        Assert.Equal(Content, File.ReadAllBytes(Target));
    }

    [Theory]
    [InlineData(404, "", "answered 404", 1)]
    [InlineData(503, "", "answered 503", 3)]
    [InlineData(200, "Content-Type: text/html\r\n", "a web page", 1)]
    [InlineData(200, "Content-Length: 9000000000000\r\n", "limit of 20 GB", 1)]
    public async Task A_failure_says_why_and_where_to_put_the_file(int status, string headers, string cause, int tries)
    {
        using var server = new LoopbackServer(_ => LoopbackServer.Head(status, headers));
        var message = (await Assert.ThrowsAsync<InputException>(() => FetchAsync(server))).Message;
        Assert.Contains(cause, message);
        Assert.Contains($"save it as {Target}", message);
        Assert.Equal(tries, server.Requests.Count);
    }

    [Fact]
    public async Task An_archive_inside_an_archive_is_fetched_unpacked_and_read_once()
    {
        var inner = Bytes.Gzip(ArchiveTests.Tar(("set/0_x_1.npy", Npy.Matrix(1)), ("set/1_x_2.npy", Npy.Matrix(2)), ("set/._1_x_2.npy", [0])));
        using var server = new LoopbackServer(_ => LoopbackServer.Send(Bytes.Zip(("data/set.tgz", inner))));
        var entry = new PublishedEntry("set", "", spec => spec with { Files = ["**/*_{label}.npy"] }, (downloads, spec) => downloads.UnpackAsync(spec, $"{server.Url}", "data.zip", "set.tgz"));
        var context = new LoadContext { DownloadFolder = _folder.Path };
        await entry.FetchAsync(new DatasetSpec(), context, default);
        File.Delete(_folder.File("data.zip"));
        Assert.Equal(["1", "2"], FileLoader.Load(await entry.FetchAsync(new DatasetSpec(), context, default), context, default).Samples.LabelNames());
        Assert.Single(server.Requests);
    }

    private Task FetchAsync(LoopbackServer server) => Downloader.FetchAsync(server.Url, Target, new LoadContext(), default);
}
