using System.Text.Json.Nodes;

namespace SpdBench.EndToEnd.Tests;

/// <summary>The build step that lets TorchSharp load with an older libstdc++. Every test of a network shows that it then does.</summary>
public sealed class RelaxGlibcxxTests
{
    [Fact]
    public async Task It_changes_one_requirement_of_our_own_copy_and_nothing_else()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has the problem.");
        using var folder = new TempFolder();
        var assets = JsonNode.Parse(await File.ReadAllTextAsync(Repository.File("artifacts/obj/Cli/project.assets.json")));
        var package = (string)assets["libraries"].AsObject().Single(library => library.Key.StartsWith("TorchSharp/", StringComparison.Ordinal)).Value["path"];
        var shipped = assets["packageFolders"].AsObject().Select(root => Path.Combine(root.Key, package, "runtimes/linux-x64/native/libLibTorchSharp.so")).First(File.Exists);
        var original = await File.ReadAllBytesAsync(shipped);

        folder.Write("text", "not a library");
        var project = folder.Write("relax.proj", $"""
            <Project>
              <Import Project="{Repository.File("build/Torch.targets")}" />
              <Target Name="Try">
                <RelaxGlibcxx Source="{shipped}" Destination="once" />
                <RelaxGlibcxx Source="once" Destination="twice" />
                <RelaxGlibcxx Source="text" Destination="copy" />
              </Target>
            </Project>
            """);
        (await ChildProcess.RunAsync("dotnet", "msbuild", project, "-target:Try")).Expect(0);

        var relaxed = await File.ReadAllBytesAsync(folder.File("once"));
        var changed = Enumerable.Range(0, original.Length).Where(offset => original[offset] != relaxed[offset]).ToList();
        Assert.Equal(original.Length, relaxed.Length);
        Assert.InRange(changed[^1] - changed[0], 8, 11);
        Assert.Equal(relaxed, await File.ReadAllBytesAsync(folder.File("twice")));
        Assert.Equal(original, await File.ReadAllBytesAsync(shipped));
        Assert.Equal("not a library", await File.ReadAllTextAsync(folder.File("copy")));
    }
}
