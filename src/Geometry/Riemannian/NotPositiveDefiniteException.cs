namespace SpdBench.Geometry.Riemannian;

/// <summary>A matrix is singular, indefinite or not finite where the operation needs it positive definite.</summary>
public sealed class NotPositiveDefiniteException(bool finite = true)
    : ArithmeticException(
        finite
            ? "A matrix is not positive definite: it is singular up to rounding, or has a negative eigenvalue."
            : "A matrix holds NaN or an infinite value.");
