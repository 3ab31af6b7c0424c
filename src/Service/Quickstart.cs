namespace SpdBench.Service;

public static class Quickstart
{
    /// <summary>The text of <c>examples/quickstart.yaml</c>, which needs no files and no network.</summary>
    public static string Sweep
    {
        get
        {
            using var reader = new StreamReader(typeof(Quickstart).Assembly.GetManifestResourceStream("quickstart.yaml")!);
            return reader.ReadToEnd();
        }
    }
}
