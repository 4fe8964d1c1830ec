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
        return found >= 0
            ? Values[found]
            : double.Lerp(Values[~found - 1], Values[~found], (redshift - Corners[~found - 1]) / (Corners[~found] - Corners[~found - 1]));
    }
}
