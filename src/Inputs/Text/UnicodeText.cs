using System.Buffers;
using System.Text;
using ADRaffy.ENSNormalize;

namespace SpdBench.Inputs.Text;

/// <summary>
/// Gives one spelling to texts that look the same. macOS stores an accent apart from its letter, and most editors join them.
/// </summary>
public static class UnicodeText
{
    private const char FirstCombiningMark = '\u0300';
    private const char SoftHyphen = '\u00AD';

    /// <summary>
    /// They come with text pasted from web pages and chats. The joiners U+200C and U+200D are spelling in Persian, and stay.
    /// </summary>
    private static readonly SearchValues<char> Invisible =
        SearchValues.Create("\u00AD\u200B\u200E\u200F\u202A\u202B\u202C\u202D\u202E\u2060\uFEFF");

    /// <summary>The text in normalisation form C, without invisible characters.</summary>
    public static string Normalize(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange(FirstCombiningMark, char.MaxValue) && !text.Contains(SoftHyphen))
        {
            return text;
        }

        var visible = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            if (!Invisible.Contains(letter))
            {
                visible.Append(letter);
            }
        }

        // string.Normalize does nothing in a program that runs without ICU, as this one does.
        return ENSNormalize.NF.NFC(visible.ToString());
    }
}
