using System.Text.Json.Nodes;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources;

/// <summary><c>true</c> for spheres that are fitted to the electrodes, or <c>[x, y, z, radius]</c>.</summary>
internal sealed record SphereChoice(bool IsChosen, ConcentricSpheres? Given = null) : IParameterValue<SphereChoice>
{
    public static JsonObject Schema => new() { ["type"] = new JsonArray("boolean", "array") };

    public static SphereChoice Parse(Node node)
    {
        switch ((node as ScalarNode)?.Text.ToLowerInvariant())
        {
            case "true" or "yes" or "on":
                return new(IsChosen: true);
            case "false" or "no" or "off":
                return new(IsChosen: false);
        }

        var numbers = node.AsList().Select(item => (item as ScalarNode)?.Number).ToList();
        if (numbers is not [{ } x, { } y, { } z, { } radius])
        {
            throw node.Error("a sphere is four numbers: x, y and z of its centre, and its radius.");
        }

        var centre = new Point3(x, y, z);
        return radius is >= ConcentricSpheres.MinRadius and <= ConcentricSpheres.MaxRadius && centre.Length < radius
            ? new(true, new(centre, radius))
            : throw node.Error(
                $"a sphere of radius {radius} at ({x}, {y}, {z}) is no head. Give it in metres, not millimetres, "
                + "such as 0, 0, 0.04, 0.095.");
    }

    public JsonNode ToJson() => Given is { Centre: var centre }
        ? new JsonArray(centre.X, centre.Y, centre.Z, Given.Radius)
        : JsonValue.Create(IsChosen);
}
