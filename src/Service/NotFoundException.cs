namespace SpdBench.Service;

/// <summary>A request for something that is not there.</summary>
public sealed class NotFoundException(string message) : Exception(message)
{
    public static NotFoundException Of(string what, string id) => new($"There is no {what} '{id}'.");
}
