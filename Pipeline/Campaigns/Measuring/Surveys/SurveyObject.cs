namespace CovFlow.Campaigns;

/// <summary>One of a survey's galaxies or randoms.</summary>
/// <param name="Weight">The completeness weight.</param>
/// <param name="FkpWeight">The file's own, if it has the column; <paramref name="Density"/> likewise.</param>
internal readonly record struct SurveyObject(Point Direction, double Distance, double Weight, double FkpWeight, double Density)
{
    public Point Place => new(Distance * Direction.X, Distance * Direction.Y, Distance * Direction.Z);

    public int PixelOn(Healpix grid) => grid.PixelOf(Direction.X, Direction.Y, Direction.Z);
}
