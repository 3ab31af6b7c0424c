using System.Formats.Tar;
using SpdBench.Datasets.Downloads;
using SpdBench.Datasets.Tests.Support;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Tests.Downloads;

public sealed class ArchiveTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("../escaped")]
    [InlineData("a/../../escaped")]
    [InlineData(@"..\escaped")]
    [InlineData(null)]
    public void An_entry_that_would_leave_the_folder_is_refused(string? name)
    {
        name ??= _folder.File("escaped");
        Assert.All([Bytes.Zip((name, [1])), Bytes.Gzip(Tar((name, [1])))], archive => Assert.Contains("outside the folder", Error(archive)));
        Assert.False(File.Exists(_folder.File("escaped")));
    }

    [Fact]
    public void A_link_is_not_made_so_nothing_can_be_written_through_it()
    {
        Directory.CreateDirectory(_folder.File("elsewhere"));
        Unpack(Bytes.Gzip(Tar([new UstarTarEntry(TarEntryType.SymbolicLink, "door") { LinkName = "../elsewhere" }, Entry("door/file", [7])])));
        Assert.Empty(Directory.GetFiles(_folder.File("elsewhere")));
        Assert.Equal([7], File.ReadAllBytes(_folder.File("out/door/file")));
    }

    [Fact]
    public void An_archive_that_expands_hugely_is_refused_before_it_is_written()
    {
        var zeros = new byte[40 << 20];
        Assert.All([Bytes.Zip(("big", zeros)), Bytes.Gzip(Tar(("big", zeros)))], archive => Assert.Contains("the limit is 200 times", Error(archive)));
        Assert.Empty(Directory.GetFiles(_folder.File("out")));
    }

    internal static byte[] Tar(params (string Name, byte[] Content)[] files) => Tar(files.Select(file => Entry(file.Name, file.Content)).ToList());

    private static UstarTarEntry Entry(string name, byte[] content) => new(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(content), ModificationTime = DateTimeOffset.UnixEpoch };

    private static byte[] Tar(List<UstarTarEntry> entries)
    {
        var bytes = new MemoryStream();
        using (var writer = new TarWriter(bytes))
        {
            entries.ForEach(writer.WriteEntry);
        }

        return bytes.ToArray();
    }

    private void Unpack(byte[] archive) => Archives.Unpack(_folder.Put("archive", archive), _folder.File("out"), default);

    private string Error(byte[] archive) => Assert.Throws<InputException>(() => Unpack(archive)).Message;
}
