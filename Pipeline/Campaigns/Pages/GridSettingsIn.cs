using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>Lengths in Mpc/h from the settings of run.json, which give a cube by its size and box, or any grid by its cell.</summary>
internal static class GridSettingsIn
{
    public static double Cell(JsonNode? settings)
    {
        JsonNode? grid = settings?["grid"];
        return grid?["cell"] is { } cell ? JsonNumbers.Of(cell) : JsonNumbers.Of(grid?["box"]) / JsonNumbers.Of(grid?["size"]);
    }

    public static double Side(JsonNode? settings, int axis)
    {
        JsonNode? grid = settings?["grid"];
        double[] shape = JsonNumbers.List(grid?["shape"]);
        return Cell(settings) * (axis < shape.Length ? shape[axis] : JsonNumbers.Of(grid?["size"]));
    }
}
