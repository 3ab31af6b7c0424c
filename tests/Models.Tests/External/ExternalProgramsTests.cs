using System.Text;
using SpdBench.Inputs;
using SpdBench.Models.External;

namespace SpdBench.Models.Tests.External;

public sealed class ExternalProgramsTests
{
    private const string Listing = "mine:\n  command: [python3, model.py]\n  files: [model.py, lib]\n";

    [Fact]
    public void The_digest_does_not_depend_on_where_the_files_or_the_executable_lie()
    {
        Assert.Equal(Digest(Listing), Digest(Listing));
        Assert.Equal(Digest(Listing), Digest("MINE: {Files: [./lib/, model.py], command: [.venv/bin/python3, model.py]}"));
        Assert.Equal(Digest(Listing), Digest(Listing, ("lib/__pycache__/util.pyc", "x"), ("lib/.DS_Store", "x"), ("notes.txt", "x")));
    }

    [Fact]
    public void The_digest_changes_with_any_declared_file_or_argument()
    {
        string[] digests =
        [
            Digest(Listing),
            Digest(Listing, ("model.py", "edited")),
            Digest(Listing, ("lib/util.py", "edited")),
            Digest(Listing, ("lib/deep/more.py", "")),
            Digest(Listing.Replace("python3,", "python3, -O,")),
            Digest(Listing.Replace("python3,", "python3.12,")),
            Digest(Listing.Replace("python3,", "pypy3,")),
        ];
        Assert.Distinct(digests);
    }

    [Fact]
    public void A_file_saved_as_utf16_with_crlf_reads_the_same()
    {
        using var folder = Folder();
        File.WriteAllText(folder.File("programs.yaml"), Listing.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Assert.Equal(Digest(Listing), ExternalPrograms.Read(folder.File("programs.yaml")).Digests["mine"]);
    }

    [Theory]
    [InlineData("{}", "names no program")]
    [InlineData("mine: {command: python3 model.py, files: []}", "No shell splits it")]
    [InlineData("mine: {files: []}", "must be a list of the executable")]
    [InlineData("mine: {command: [python3]}", "needs 'files'")]
    [InlineData("mine: {comand: [python3]}", "did you mean 'command'")]
    [InlineData("mine: {command: [python3], files: [gone.py]}", "line 1: the program 'mine' declares 'gone.py'")]
    [InlineData("mine: [python3, model.py]", "must be a mapping")]
    public void A_faulty_file_is_refused_with_its_cause(string listing, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Digest(listing)).Message);

    [Fact]
    public void The_example_declares_files_that_exist() =>
        Assert.Equal(["log-forest"], ExternalPrograms.Read(Repository.File("examples/external/programs.yaml")).Digests.Keys);

    private static TempFolder Folder()
    {
        var folder = new TempFolder();
        folder.Write("model.py", "model");
        folder.Write("lib/util.py", "util");
        return folder;
    }

    private static string Digest(string listing, params (string Path, string Text)[] files)
    {
        using var folder = Folder();
        Array.ForEach(files, file => folder.Write(file.Path, file.Text));
        return ExternalPrograms.Read(folder.Write("programs.yaml", listing)).Digests.Values.Single();
    }
}
