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
    /// <summary>Backward passes written by hand, on SpdBench's own SIMD kernels. A GPU always takes the plain path.</summary>
    Tuned,

    /// <summary>The layers of the step <c>network</c>, on libtorch's autograd.</summary>
    Plain,
}
