namespace SpdBench.Inputs;

/// <summary>Where in a user's file something stands.</summary>
public sealed record Place(string File, int? Line = null)
{
    public override string ToString() => Line is { } line ? $"{File}, line {line}" : File;
}

/// <summary>Input that the user can mend. The message names the place, the cause and, where there is one, the cure.</summary>
public sealed class InputException(string problem, Place? place = null, Exception? inner = null)
    : Exception(place is null ? problem : $"{place}: {problem}", inner)
{
    /// <summary>The message without its place.</summary>
    public string Problem { get; } = problem;

    public Place? Place { get; } = place;

    /// <summary>Runs <paramref name="read"/>, giving <paramref name="place"/> to any error that has none of its own.</summary>
    public static T At<T>(Place? place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (error.Place is null && place is not null)
        {
            throw new InputException(error.Problem, place, error);
        }
    }

    /// <inheritdoc cref="At"/>
    public static async Task<T> AtAsync<T>(Place? place, Func<Task<T>> read)
    {
        try
        {
            return await read();
        }
        catch (InputException error) when (error.Place is null && place is not null)
        {
            throw new InputException(error.Problem, place, error);
        }
    }
}
