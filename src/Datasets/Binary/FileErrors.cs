using SpdBench.Inputs;

namespace SpdBench.Datasets.Binary;

internal static class FileErrors
{
    private const int SmallFileBytes = 64 << 10;

    /// <summary>
    /// Runs a reader, so that whatever is wrong with the file becomes an <see cref="InputException"/> that names it.
    /// </summary>
    public static T Reading<T>(string path, Func<T> read) => InputException.At(new Place(path), () =>
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            var isLink = new FileInfo(path).LinkTarget is not null;
            var cause = isLink
                ? "it is a link to content that is not here. With DataLad or git-annex, get the file first."
                : "there is no such file.";
            throw new InputException(cause, inner: error);
        }
        catch (EndOfStreamException)
        {
            throw ByteReader.Damaged("its content ends too soon");
        }
        catch (InvalidDataException error)
        {
            throw ByteReader.Damaged(error.Message.TrimEnd('.'));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"the file cannot be read: {error.Message}", inner: error);
        }
    });

    public static void Reading(string path, Action read) => Reading(path, () =>
    {
        read();
        return true;
    });

    public static T Reading<T>(string path, Func<ByteReader, T> read) => Reading(path, () =>
    {
        using var stream = File.OpenRead(path);
        var reader = new ByteReader(stream);

        // One read of a small file costs less than the seeks of a format such as HDF5.
        return read(reader.Remaining <= SmallFileBytes ? new ByteReader(reader.Bytes(reader.Remaining)) : reader);
    });
}
