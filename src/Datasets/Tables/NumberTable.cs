using System.Text;
using System.Text.RegularExpressions;
using SpdBench.Inputs;
using SpdBench.Inputs.Text;

namespace SpdBench.Datasets.Tables;

internal static partial class NumberTable
{
    /// <summary>As <see cref="Table.Read"/>, and also numbers with only spaces between them, as <c>numpy.savetxt</c> and MATLAB's <c>-ascii</c> write them.</summary>
    public static Table Read(string path, params string[] expected)
    {
        var table = Table.Read(path, expected);
        var first = table.Rows.FirstOrDefault() ?? throw new InputException("the table has no rows below its header.", new Place(path));
        var spaced = table.Width == 1 && first[0].Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, ..] cells && cells.All(Numbers.IsNumber);
        return spaced ? Table.FromBytes(path, Encoding.UTF8.GetBytes(Gaps().Replace(TextFile.Read(path, Table.MaxFileBytes), "\t")), expected) : table;
    }

    [GeneratedRegex(@"(?<=[^\s#]) +(?=\S)")]
    private static partial Regex Gaps();
}
