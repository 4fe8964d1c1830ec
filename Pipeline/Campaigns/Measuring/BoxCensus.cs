using System.Runtime.CompilerServices;

namespace CovFlow.Campaigns;

/// <summary>Counts a file's objects and where they lie, to check that they fill the periodic box and no more.</summary>
internal sealed class BoxCensus(Sides box)
{
    /// <summary>Objects may stray past a face, as after a shift to redshift space, but a much wider spread means a wrong box.</summary>
    private const double WidestSpread = 1.2;

    /// <summary>In Mpc/h. Smaller cells can lie wholly in a void.</summary>
    private const double SmallestCell = 25;

    /// <summary>Clustering empties more cells than chance does, but not this share more.</summary>
    private const double EmptyShareAllowed = 0.08;

    private const int Side = 8;

    private readonly double[] lowest = [double.MaxValue, double.MaxValue, double.MaxValue];
    private readonly double[] highest = [double.MinValue, double.MinValue, double.MinValue];
    private readonly bool[] isOccupied = new bool[Side * Side * Side];

    public long Count { get; private set; }

    public double SpreadAlong(int axis) => highest[axis] - lowest[axis];

    /// <returns>The first object that spreads them too widely, if any does.</returns>
    [MethodImpl(Jit.Kernel)]
    public (int Index, int Axis)? Add(double[][] positions, int count)
    {
        ReadOnlySpan<double> cellsALength = [Side / box.X, Side / box.Y, Side / box.Z];
        for (int i = 0; i < count; i++)
        {
            int cell = 0;
            for (int axis = 0; axis < 3; axis++)
            {
                double value = positions[axis][i];
                cell = (cell * Side) + ((int)Math.Floor(value * cellsALength[axis]) & (Side - 1));
                if (value >= lowest[axis] && value <= highest[axis])
                    continue;
                (lowest[axis], highest[axis]) = (Math.Min(lowest[axis], value), Math.Max(highest[axis], value));
                if (SpreadAlong(axis) > WidestSpread * box[axis])
                    return (i, axis);
            }

            isOccupied[cell] = true;
        }

        Count += count;
        return null;
    }

    public IEnumerable<CampaignMessage> Warnings(string path)
    {
        const string Assumption = "The estimators assume a filled, periodic box.";
        if (lowest.Min() < 0 || highest.Where((value, axis) => value > box[axis]).Any())
            yield return CampaignMessage.Warning(
                $"{path}: positions run from {lowest.Min():G6} to {highest.Max():G6}, and are wrapped into the box.");
        int emptiest = Enumerable.Range(0, 3).MinBy(axis => SpreadAlong(axis) / box[axis]);
        double narrowest = SpreadAlong(emptiest), side = box[emptiest];
        double empty = isOccupied.Count(occupied => !occupied) / (double)isOccupied.Length;
        double byChance = Math.Exp(-(double)Count / isOccupied.Length);
        if (narrowest < side * (0.98 - (20.0 / Count)))
            yield return CampaignMessage.Warning(
                $"{path}: along one axis the objects span only {narrowest:G4} of the box side, {side}. {Assumption}");
        else if (box.Shortest / Side >= SmallestCell && empty > (1.5 * byChance) + EmptyShareAllowed)
            yield return CampaignMessage.Warning(
                $"{path}: much of the box is empty: {100 * empty:F0}% of {Side}³ cells hold nothing. {Assumption}");
    }
}
