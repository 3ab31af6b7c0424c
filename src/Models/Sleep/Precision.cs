using System.Diagnostics.CodeAnalysis;

namespace SpdBench.Models.Sleep;

[SuppressMessage("Naming", "CA1720", Justification = "These are the words of the sweep file.")]
public enum Precision
{
    Single,
    Double,
}
