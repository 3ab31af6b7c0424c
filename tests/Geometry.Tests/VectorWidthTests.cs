using System.Diagnostics;
using System.Globalization;

namespace SpdBench.Geometry.Tests;

/// <summary>Runs the kernels' tests again in a process that sees a narrower processor.</summary>
public sealed class VectorWidthTests
{
    private const string Expected = "SPDBENCH_TEST_VECTOR_BITS";

    [Theory]
    [InlineData(256, "DOTNET_EnableAVX512")]
    [InlineData(128, "DOTNET_EnableAVX2")]
    public async Task The_kernels_pass_their_tests_on_narrower_vectors(int bits, string variable)
    {
        if (Environment.GetEnvironmentVariable(Expected) is { } expected)
        {
            Assert.Equal(int.Parse(expected, CultureInfo.InvariantCulture), Simd.VectorBits);
            return;
        }

        Assert.SkipUnless(Simd.VectorBits > bits, $"This processor's vectors are no wider than {bits} bits.");
        Type[] classes =
        [
            typeof(MatrixTests),
            typeof(EigenTests),
            typeof(CholeskyTests),
            typeof(SpectralTests),
            typeof(LogarithmTests),
            typeof(VectorWidthTests),
        ];
        var program = Path.ChangeExtension(typeof(VectorWidthTests).Assembly.Location, OperatingSystem.IsWindows() ? ".exe" : null);
        using var child = Process.Start(new ProcessStartInfo(program, classes.SelectMany(type => new[] { "-class", type.FullName }))
        {
            RedirectStandardOutput = true,
            Environment = { [variable] = "0", [Expected] = $"{bits}" },
        });
        var output = await child.StandardOutput.ReadToEndAsync();
        await child.WaitForExitAsync();
        Assert.True(child.ExitCode == 0, output);
    }
}
