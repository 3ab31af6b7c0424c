using SpdBench.Worker.Slots;

namespace SpdBench.Worker.Tests;

public sealed class ContainerLimitTests
{
    [Theory]
    [InlineData("0::/", "memory.max=8000", 8000L)]
    [InlineData("0::/", "memory.max=max", null)]
    [InlineData("0::/job/step", "job/memory.max=500 job/step/memory.max=max", 500L)]
    [InlineData("0::/job/step", "job/memory.max=500 job/step/memory.max=300 other/memory.max=1", 300L)]
    [InlineData("4:memory:/job\n1:cpu:/\n0::/", "memory/memory.limit_in_bytes=9223372036854771712 memory/job/memory.limit_in_bytes=70", 70L)]
    [InlineData("4:memory:/", "memory/memory.limit_in_bytes=9223372036854771712", null)]
    public void The_limit_is_the_tightest_of_the_group_and_those_above_it(string groups, string files, long? expected)
    {
        using var root = new TempFolder();
        void Write(string path, string text)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(root.Path, path)));
            File.WriteAllText(Path.Combine(root.Path, path), text + "\n");
        }

        Write("proc/self/cgroup", groups);
        foreach (var file in files.Split(' ').Select(file => file.Split('=')))
        {
            Write($"sys/fs/cgroup/{file[0]}", file[1]);
        }

        Assert.Equal(expected, ProcessMemory.ContainerLimit(root.Path));
    }
}
