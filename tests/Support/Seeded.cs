using CsCheck;

namespace SpdBench.Testing;

internal static class Seeded
{
    /// <summary>The same cases on every run. The seed of CsCheck's own <c>Sample</c> fixes only its first.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count = 200)
    {
        var random = new PCG(1, 42);
        return Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _));
    }
}
