namespace CovFlow.Models;

/// <summary>A function of redshift that is straight between its corners. A repeated corner is a step.</summary>
internal sealed record RedshiftTable(double[] Corners, double[] Values)
{
    /// <summary>0 outside the table.</summary>
    public double At(double redshift)
    {
        if (redshift < Corners[0] || redshift > Corners[^1])
            return 0;
        int found = Array.BinarySearch(Corners, redshift);
        if (found >= 0)
            return Values[found];
        int above = ~found, below = above - 1;
        return double.Lerp(Values[below], Values[above], (redshift - Corners[below]) / (Corners[above] - Corners[below]));
    }
}
