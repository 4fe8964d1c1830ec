using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>The columns that a survey's galaxies and randoms share.</summary>
internal static class SurveyColumns
{
    /// <summary>Tells a reader that NZ has the completeness in it, which BOSS's has not.</summary>
    public static (string Key, object Value) MaskFact => ("NZ_MASK", "included");

    public static TableColumn[] Place => [new("RA", "deg", ColumnType.Float64), new("DEC", "deg", ColumnType.Float64), new("Z", "")];

    public static TableColumn[] Weights(string densityName = "NZ") => [new(densityName, ""), new("WEIGHT_FKP", "")];

    public static (double Ra, double Dec) AnglesOf(double x, double y, double z) =>
        (((180 * double.Atan2Pi(y, x)) + 360) % 360, 180 * double.Atan2Pi(z, Math.Sqrt((x * x) + (y * y))));

    /// <summary>n̄ and the FKP weight, in a direction and at an observed distance.</summary>
    public static (double Density, double Weight) WeightsAt(SurveyDensity survey, double x, double y, double z, double distance)
    {
        double completeness = survey.Survey.Mask is { } mask ? mask.Completeness[mask.Grid.PixelOf(x, y, z)] : 1;
        double density = completeness * survey.AtDistance(distance);
        return (density, 1 / (1 + (density * survey.FkpPower)));
    }
}
