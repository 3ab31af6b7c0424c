using System.Text.Json;
using SpdBench.Sweeps;

namespace SpdBench.Planning;

/// <summary>Something that was slow to find out, kept as a JSON file that may be lost at any time.</summary>
internal static class Memo
{
    public static T? Recall<T>(string path)
        where T : class
    {
        try
        {
            return File.Exists(path) ? Json.Read<T>(File.ReadAllText(path)) : null;
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            // Cut short by a kill, or being written by another command.
            return null;
        }
    }

    public static T Keep<T>(string path, T value)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, Json.Write(value));
        }
        catch (IOException)
        {
            // Another command is writing the same, or the disk is full; it is then found out again.
        }

        return value;
    }
}
