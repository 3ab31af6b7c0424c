using System.Text.Json.Serialization;

namespace SpdBench.Models.Networks;

public enum NormKind
{
    None,
    Mean,
    MeanVar,
    Lie,
}

public enum LieMetric
{
    /// <summary>Affine-invariant.</summary>
    [JsonStringEnumMemberName("AIM")]
    Aim,

    /// <summary>Log-Euclidean.</summary>
    [JsonStringEnumMemberName("LEM")]
    Lem,

    /// <summary>Log-Cholesky.</summary>
    [JsonStringEnumMemberName("LCM")]
    Lcm,
}

public enum CongruenceKind
{
    Cholesky,
    Eig,
}

public enum OptimizerKind
{
    RiemannianAdam,
    Adam,
}

public enum ComputePath
{
    /// <summary>SpdBench's own SIMD kernels. A GPU always takes the plain path.</summary>
    Tuned,

    /// <summary>libtorch's operations.</summary>
    Plain,
}
