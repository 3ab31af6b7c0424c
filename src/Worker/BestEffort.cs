namespace SpdBench.Worker;

internal static class BestEffort
{
    /// <summary>
    /// For a change to files that work can go on without: the disk may be full or read-only, or shared with another worker.
    /// </summary>
    public static void Try(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }
}
