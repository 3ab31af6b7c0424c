using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Linear;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Sources;
using SpdBench.Models.Svm;
using static SpdBench.Models.Tests.Pipelines.Fixtures;
using static SpdBench.Testing.ClassicalVectors;

namespace SpdBench.Models.Tests.Pipelines;

/// <summary>Each step, built from a case's parameters as a sweep would give them, against the peers' values.</summary>
public sealed class ReferenceVectorTests
{
    [Theory]
    [MemberData(nameof(Cases), "covariances", MemberType = typeof(ClassicalVectors))]
    public void Covariances(string parameters) => Matches(Case("covariances", parameters), Make<Transformer>("covariances", parameters).Transform(VectorSignals.Rows(..2)).ToArray());

    [Theory]
    [MemberData(nameof(Cases), "time_delay_covariances", MemberType = typeof(ClassicalVectors))]
    public void Time_delay_covariances(string parameters) =>
        Matches(Case("time_delay_covariances", parameters), Make<Transformer>("time_delay_covariances", parameters).Transform(VectorSignals.Rows(..1)).ToArray());

    [Theory]
    [MemberData(nameof(Cases), "cospectra", MemberType = typeof(ClassicalVectors))]
    public void Cospectra(string parameters) =>
        Matches(Case("cospectra", parameters), Make<Transformer>("cospectra", parameters.Replace("sampling_rate", "fs")).Transform(VectorSignals).MatrixAt(0).Transposed().Values);

    [Theory]
    [MemberData(nameof(Cases), "svr", MemberType = typeof(ClassicalVectors))]
    public void Svr(string parameters)
    {
        var svr = Make<Svr>("svr", parameters).Trained(Weighted(VectorMatrices.WithTargets(Numbers(Data["targets"]))));
        Matches(Case("svr", parameters), svr.Predict(VectorMatrices.Rows(27..)).Values, "predict");
    }

    [Theory]
    [MemberData(nameof(Cases), "mdm", MemberType = typeof(ClassicalVectors))]
    public void Mdm(string parameters)
    {
        var (mdm, test) = (Make<Mdm>("mdm", parameters).Trained(Weighted(VectorMatrices)), VectorMatrices.Rows(27..));
        Matches(Case("mdm", parameters), mdm.Distances(test).Values, "distances");
        Matches(Case("mdm", parameters), mdm.Predict(test).Probabilities, "probabilities");
        Matches(Case("mdm", parameters), mdm.Predict(test).Labels.Select(label => (double)label), "predict");
    }

    [Theory]
    [MemberData(nameof(Cases), "fgda", MemberType = typeof(ClassicalVectors))]
    public void Fgda(string parameters) =>
        Matches(Case("fgda", parameters), Make<Fgda>("fgda", parameters).Trained(VectorMatrices.Rows(..27)).Transform(VectorMatrices.Rows(27..)).Rows(..3).ToArray());

    [Theory]
    [MemberData(nameof(Cases), "select_electrodes", MemberType = typeof(ClassicalVectors))]
    public void Select_electrodes(string parameters)
    {
        var selection = Make<SelectElectrodes>("select_electrodes", parameters).Trained(VectorMatrices.Rows(..27));
        Matches(Case("select_electrodes", parameters), selection.Kept.Select(channel => (double)channel), "kept");
        Matches(Case("select_electrodes", parameters), selection.Distances, "distances");
    }

    [Theory]
    [MemberData(nameof(Cases), "csp", MemberType = typeof(ClassicalVectors))]
    public void Csp(string parameters) => Matches(Case("csp", parameters), Make<Csp>("csp", parameters).Trained(VectorMatrices.Rows(..27)).Transform(VectorMatrices.Rows(27..)).ToArray());

    [Theory]
    [MemberData(nameof(Cases), "knn", MemberType = typeof(ClassicalVectors))]
    public void Knn(string parameters) => Probabilities("knn", parameters, VectorMatrices);

    [Theory]
    [MemberData(nameof(Cases), "qda", MemberType = typeof(ClassicalVectors))]
    public void Qda(string parameters)
    {
        Probabilities("qda", parameters, VectorRows);
        Matches(Case("qda", parameters), Make<Qda>("qda", parameters).Trained(VectorRows.Rows(..27)).Predict(VectorRows.Rows(27..)).Decisions, "decision");
    }

    [Theory]
    [MemberData(nameof(Cases), "lda", MemberType = typeof(ClassicalVectors))]
    public void Lda(string parameters) => Probabilities("lda", parameters, VectorRows);

    [Theory]
    [MemberData(nameof(Cases), "logistic_regression", MemberType = typeof(ClassicalVectors))]
    public void Logistic_regression(string parameters) => Probabilities("logistic_regression", parameters, VectorRows);

    [Theory]
    [MemberData(nameof(Cases), "svc", MemberType = typeof(ClassicalVectors))]
    public void Svc(string parameters)
    {
        var svc = Make<Svc>("svc", parameters).Trained(VectorRows.Rows(..27));
        Matches(Case("svc", parameters), svc.PairwiseDecisions(VectorRows.Rows(27..)).Values, "pairwise_decision");
        Matches(Case("svc", parameters), svc.Predict(VectorRows.Rows(27..)).Labels.Select(label => (double)label), "predict");
    }

    [Theory]
    [MemberData(nameof(Cases), "sources", MemberType = typeof(ClassicalVectors))]
    public void Sloreta(string parameters)
    {
        var found = Case("sources", parameters);
        DenseMatrix Input(string key) => DenseMatrix.FromRows(found["inputs"][key].AsArray().Select(Numbers));
        Matches(found, new Sloreta(Input("lead_field"), Input("noise_covariance"), (double)JsonNode.Parse(parameters)["snr"]).Apply(Input("signals")).Values);
    }

    private static SampleSet Weighted(SampleSet samples) => samples.Rows(..27).WithWeights(Numbers(Data["weights"]));

    private static void Probabilities(string step, string parameters, SampleSet samples) =>
        Matches(Case(step, parameters), Make<Estimator>(step, parameters).Trained(samples.Rows(..27)).Predict(samples.Rows(27..)).Probabilities, "probabilities");
}
