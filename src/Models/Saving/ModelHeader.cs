using System.Text.Json.Nodes;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Transfer;

namespace SpdBench.Models.Saving;

/// <summary>All of a model's file but its arrays. It is a stored format: add to it, and rename nothing.</summary>
/// <param name="Pipeline">In the canonical form, with what a search chose.</param>
/// <param name="State">What each step has learned.</param>
/// <param name="Shape">Of the samples that the first step takes.</param>
/// <param name="Classes">Empty for regression.</param>
internal sealed record ModelHeader(
    JsonArray Pipeline, JsonObject State, uint Seed, DataShape Shape, IReadOnlyList<string> Classes)
{
    /// <summary>How the training files were read; null if that is not known.</summary>
    public Preparation? Preparation { get; init; }

    /// <summary>The usual size of a training sample's values, which tells another unit.</summary>
    public double? Amplitude { get; init; }

    /// <summary>The subjects and sessions of the training set, if some step goes by them.</summary>
    public IReadOnlyList<DomainName> Domains { get; init; } = [];

    /// <summary>Whom <c>rotate</c> or <c>mdwm</c> has adapted the model to.</summary>
    public DomainName? AdaptedTo { get; init; }

    /// <summary>For people. Nothing is computed from it.</summary>
    public JsonObject Provenance { get; init; } = [];
}
