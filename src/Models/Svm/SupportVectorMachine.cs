using SpdBench.Datasets.Samples;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;

namespace SpdBench.Models.Svm;

/// <summary>The parameters of libsvm's problems, for <see cref="Svc"/> and <see cref="Svr"/>.</summary>
public abstract class SupportVectorMachine : Estimator
{
    [Parameter("The cost of an error; a lower one regularises more.", Name = "C", Positive = true)]
    public double C { get; init; } = 1;

    [Parameter("The kernel. Without it, rbf for vectors, and for matrices linear: the inner product that metric defines.")]
    public SvmKernel? Kernel { get; init; }

    [Parameter("For matrices: the inner product is that of log(C^-½ X C^-½), log X − log C or X − C.")]
    public KernelMetric Metric { get; init; }

    [Parameter("For matrices: the reference C, as a list of rows. Without it, the training mean under metric.")]
    public double[][]? Cref { get; init; }

    [Parameter("The coefficient of rbf, poly and sigmoid: a number, scale (1 / (features × variance)) or auto (1 / features).")]
    public Gamma Gamma { get; init; } = Gamma.Scale;

    [Parameter("The degree of the poly kernel.", Min = 1)]
    public int Degree { get; init; } = 3;

    [Parameter("The constant term of the poly and sigmoid kernels.")]
    public double Coef0 { get; init; }

    [Parameter("Fitting ends when the optimality conditions hold within this.", Positive = true)]
    public double Tol { get; init; } = 1e-3;

    [Parameter(
        "The most steps of the solver; reaching it is a warning on the run. −1 means 10,000,000, or 100 for each variable if that is more.",
        Min = -1)]
    public int MaxIter { get; init; } = -1;

    [Parameter("Whether to set aside variables that seem settled, which is faster and reaches the same optimum.")]
    public bool Shrinking { get; init; } = true;

    [Parameter("The most memory for kernel values, in MB.", Positive = true, Max = 8192)]
    public double CacheSize { get; init; } = 200;

    public override void Check(DataShape input, SampleLabels labels) => this.SpdParameter("cref", Cref, input);
}
