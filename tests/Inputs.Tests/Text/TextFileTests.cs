using System.Text;
using SpdBench.Inputs.Text;

namespace SpdBench.Inputs.Tests.Text;

public sealed class TextFileTests
{
    [Fact]
    public void A_stray_legacy_byte_leaves_the_rest_of_a_utf8_file_as_it_is() => Assert.Equal("Größe ± 1, café", TextFile.Decode([.. "Größe ± 1, caf"u8, 0xE9]));

    [Fact]
    public void A_legacy_file_stays_one_where_two_of_its_letters_happen_to_be_valid_utf8() => Assert.Equal("Maß± é è", TextFile.Decode(Encoding.Latin1.GetBytes("Maß± é è")));
}
