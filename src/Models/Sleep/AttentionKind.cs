namespace SpdBench.Models.Sleep;

public enum AttentionKind
{
    /// <summary>Structure-preserving: the heads' maps are mixed into one, which weighs whole tokens.</summary>
    Sp,

    /// <summary>The usual multi-head attention, with value and output projections.</summary>
    Classic,
}
