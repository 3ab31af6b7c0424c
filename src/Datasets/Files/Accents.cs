using System.Text;

namespace SpdBench.Datasets.Files;

/// <summary>macOS stores an accent apart from its letter, and editors join them. Without ICU, <see cref="string.Normalize()"/> does nothing about it.</summary>
internal static class Accents
{
    private static readonly Dictionary<char, (string Plain, string Accented)> Marks = new()
    {
        ['\u0300'] = ("AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ['\u0301'] = ("ACEILNORSUYZaceilnorsuyz", "ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýź"),
        ['\u0302'] = ("AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
        ['\u0303'] = ("ANOano", "ÃÑÕãñõ"),
        ['\u0304'] = ("AEIOUaeiou", "ĀĒĪŌŪāēīōū"),
        ['\u0306'] = ("AGagИи", "ĂĞăğЙй"),
        ['\u0307'] = ("EIZez", "ĖİŻėż"),
        ['\u0308'] = ("AEIOUYaeiouyЕе", "ÄËÏÖÜŸäëïöüÿЁё"),
        ['\u030A'] = ("AUau", "ÅŮåů"),
        ['\u030B'] = ("OUou", "ŐŰőű"),
        ['\u030C'] = ("CDENRSTZcdenrstz", "ČĎĚŇŘŠŤŽčďěňřšťž"),
        ['\u0327'] = ("CSTcst", "ÇŞŢçşţ"),
        ['\u0328'] = ("AEae", "ĄĘąę"),
    };

    /// <summary>The text with the accents of European languages joined to their letters.</summary>
    public static string Composed(string text)
    {
        var result = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            if (result.Length > 0 && Marks.TryGetValue(letter, out var mark) && mark.Plain.IndexOf(result[^1]) is >= 0 and var index)
            {
                result[^1] = mark.Accented[index];
            }
            else
            {
                result.Append(letter);
            }
        }

        return result.ToString();
    }
}
