namespace SpdBench.Models.External;

/// <summary>A program ended with an error of its own, which the values that it was given may have caused.</summary>
internal sealed class ProgramFailedException(string message) : IOException(message);
