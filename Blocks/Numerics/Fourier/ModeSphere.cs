namespace CovFlow.Numerics;

/// <summary>The modes within some |k|, by the wavenumbers at which that sphere cuts the y and z axes.</summary>
internal readonly record struct ModeSphere(double RadiusY, double RadiusZ)
{
    /// <summary>How many values of ky, from 0 and up to a limit, lie within it at this kz.</summary>
    public int Columns(int kz, int limit)
    {
        const double Rounding = 1e-9;
        double share = Math.Abs(kz) / RadiusZ;
        return share > 1 + Rounding ? 0 : 1 + (int)Math.Min(limit, Rounding + (RadiusY * Math.Sqrt(Math.Max(0, 1 - (share * share)))));
    }
}
