using System;
using System.IO;
using System.Text;
using Microsoft.Build.Framework;

/// <summary>
/// Copies TorchSharp's native library so that it loads with an older libstdc++ (Debian 12, Ubuntu 22.04).
/// The library asks for GLIBCXX_3.4.32 only because of a marker symbol that nothing uses, so that
/// entry of .gnu.version_r is made a second request for GLIBCXX_3.4.30. Any other file is copied as it is.
/// </summary>
public sealed class RelaxGlibcxx : Microsoft.Build.Utilities.Task
{
    private const uint VersionNeedSection = 0x6ffffffe;

    [Required]
    public string Source { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        var elf = File.ReadAllBytes(Source);
        var tooNew = FindRequirement(elf, "GLIBCXX_3.4.32");
        var available = FindRequirement(elf, "GLIBCXX_3.4.30");
        if (tooNew >= 0 && available >= 0)
        {
            Array.Copy(elf, available, elf, tooNew, 4); // vna_hash
            Array.Copy(elf, available + 8, elf, tooNew + 8, 4); // vna_name
        }

        // Deleted first, so that no hard link to it is written through.
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(Destination)));
        File.Delete(Destination);
        File.WriteAllBytes(Destination, elf);
        return true;
    }

    /// <summary>The offset of the Elf64_Vernaux entry that names this version, or -1.</summary>
    private static int FindRequirement(byte[] elf, string version)
    {
        int Word(int offset) => BitConverter.ToInt32(elf, offset);
        int Half(int offset) => BitConverter.ToUInt16(elf, offset);
        int Section(int index) => Word(0x28) + index * Half(0x3A);

        if (elf.Length < 64 || Encoding.ASCII.GetString(elf, 0, 6) != "\u007fELF\u0002\u0001")
        {
            return -1;
        }

        for (var index = 0; index < Half(0x3C); index++)
        {
            var section = Section(index);
            if (Word(section + 4) != VersionNeedSection)
            {
                continue;
            }

            var names = Word(Section(Word(section + 40)) + 24);
            for (int file = 0, need = Word(section + 24); file < Word(section + 44); file++, need += Word(need + 12))
            {
                for (int item = 0, entry = need + Word(need + 8); item < Half(need + 2); item++, entry += Word(entry + 12))
                {
                    if (Encoding.ASCII.GetString(elf, names + Word(entry + 8), version.Length + 1) == version + "\0")
                    {
                        return entry;
                    }
                }
            }
        }

        return -1;
    }
}
