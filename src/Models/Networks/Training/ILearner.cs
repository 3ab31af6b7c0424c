namespace SpdBench.Models.Networks.Training;

/// <summary>Sums over the examples of some training steps.</summary>
internal sealed record Tally(int Examples, int Correct, double Loss)
{
    public static Tally Empty { get; } = new(0, 0, 0);
}

/// <summary>A network with its optimiser and its training examples, as the <see cref="Trainer"/> sees it.</summary>
internal interface ILearner
{
    /// <summary>The sums since it was last set. Reading it waits for the device.</summary>
    /// <exception cref="ArithmeticException">The device met a numerical breakdown.</exception>
    Tally Tally { get; set; }

    /// <summary>One step of the optimiser on the mean loss of some examples.</summary>
    /// <param name="step">How many steps came before.</param>
    void Learn(ReadOnlyMemory<int> examples, long step, double rate);

    /// <summary>Writes all that later steps depend on: weights, running statistics and the optimiser's moments.</summary>
    void Save(Stream stream);

    void Load(Stream stream);

    /// <summary>At least all that predictions depend on.</summary>
    byte[] Snapshot()
    {
        using var stream = new MemoryStream();
        Save(stream);
        return stream.ToArray();
    }

    void Restore(byte[] snapshot) => Load(new MemoryStream(snapshot));
}
