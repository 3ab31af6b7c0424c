using SpdBench.Datasets.Binary;
using SpdBench.Inputs;

namespace SpdBench.Models.Sources.Files;

/// <summary>Reads a FreeSurfer <c>.annot</c>: a colour for each vertex, and a table of the colours' names.</summary>
internal static class AnnotFile
{
    /// <summary>The region of each vertex; empty where it has none, or is in FreeSurfer's <c>unknown</c>.</summary>
    public static string[] Read(string path) => FileErrors.Reading(path, reader =>
    {
        reader.BigEndian = true;
        var count = reader.Int32();
        if (count <= 0 || 8L * count > reader.Remaining)
        {
            throw new InputException("this is not a FreeSurfer .annot file, or it is cut short.");
        }

        var pairs = reader.Numbers(NumberType.Int32, 2L * count);
        var names = ReadColourTable(reader);
        var regions = Enumerable.Repeat("", count).ToArray();
        for (var entry = 0; entry < count; entry++)
        {
            var vertex = (int)pairs[2 * entry];
            if ((uint)vertex >= count)
            {
                throw ByteReader.Damaged($"it names vertex {vertex:N0} of {count:N0}");
            }

            var name = names.GetValueOrDefault((int)pairs[(2 * entry) + 1], "");
            regions[vertex] = name.Equals("unknown", StringComparison.OrdinalIgnoreCase) ? "" : name;
        }

        return regions;
    });

    /// <summary>The first version starts with its length; the second with −2, and numbers its entries.</summary>
    private static Dictionary<int, string> ReadColourTable(ByteReader reader)
    {
        if (reader.Remaining == 0 || reader.Int32() == 0)
        {
            throw new InputException("it has no colour table, and so no names of regions.");
        }

        var first = reader.Int32();
        var isNumbered = first == -2;
        if (first <= 0 && !isNumbered)
        {
            throw new InputException($"its colour table is of version {-(long)first}, which cannot be read.");
        }

        // The largest number of an entry, and the path that the table came from.
        reader.Skip(isNumbered ? 4 : 0);
        reader.Text(reader.Int32());
        var names = new Dictionary<int, string>();
        for (var left = isNumbered ? reader.Int32() : first; left > 0; left--)
        {
            reader.Skip(isNumbered ? 4 : 0);
            var name = reader.Text(reader.Int32());
            var colour = reader.Int32() + (reader.Int32() << 8) + (reader.Int32() << 16);
            reader.Skip(4);
            names.TryAdd(colour, name);
        }

        return names;
    }
}
