namespace SpdBench.Models.Networks;

/// <summary>
/// Shares the matrices of a batch between threads. Each matrix is one thread's work, so the bits do not depend on their number.
/// </summary>
internal readonly record struct Cores(int Threads)
{
    /// <summary>Fewer multiply-adds than this are done before another thread has woken.</summary>
    private const double LeastShare = 2e6;

    /// <summary>
    /// Calls <paramref name="work"/> with the first and the end of each share. On one thread it allocates nothing.
    /// </summary>
    /// <param name="size">The matrices' larger side.</param>
    public void For<TState>(int count, int size, TState state, Action<TState, int, int> work)
    {
        var shares = (int)Math.Min(Math.Min(Threads, count), (double)count * size * size * size / LeastShare);
        if (shares <= 1)
        {
            work(state, 0, count);
        }
        else
        {
            Share(count, shares, state, work);
        }
    }

    private static void Share<TState>(int count, int shares, TState state, Action<TState, int, int> work) =>
        Parallel.For(
            0, shares, share => work(state, (int)((long)count * share / shares), (int)((long)count * (share + 1) / shares)));
}
