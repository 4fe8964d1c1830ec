using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Takes the wanted redshift from an input that has spectra at several, with ln P straight in z between them.</summary>
internal static class SpectrumEpochs
{
    // A redshift from linspace, such as 0.30000000000000004, is the 0.3 that the user asks for.
    private const double Tolerance = 1e-9;

    /// <param name="redshifts">In any order.</param>
    /// <param name="read">Gives the spectrum at one of them, by its index.</param>
    public static SpectrumTable Pick(
        string path, double[] redshifts, SpectrumRequest request, Func<int, SpectrumTable> read, List<string> notes)
    {
        int IndexOf(double? wanted) => Array.FindIndex(redshifts, z => wanted is { } value && Math.Abs(z - value) <= Tolerance);
        double redshift = request.Redshift
            ?? (IndexOf(request.PreferredRedshift) >= 0 ? request.PreferredRedshift!.Value : redshifts.Min());
        if (IndexOf(redshift) is >= 0 and int exact)
        {
            if (request.Redshift is null && redshifts.Length > 1)
                notes.Add(Invariant($"{path}: the spectrum for z = {redshift} was read. Set spectrum.redshift for another."));
            return read(exact) with { Redshift = redshift };
        }

        if (redshift < redshifts.Min() || redshift > redshifts.Max())
        {
            throw Refusal.Of(
                "spectrum.redshift",
                $"spectrum.redshift = {redshift} is outside the range of {path} ({redshifts.Min()} to {redshifts.Max()}).");
        }

        (double lowerZ, double upperZ) = (redshifts.Where(z => z < redshift).Max(), redshifts.Where(z => z > redshift).Min());
        (SpectrumTable lower, SpectrumTable upper) = (read(IndexOf(lowerZ)), read(IndexOf(upperZ)));
        if (!lower.K.SequenceEqual(upper.K))
            throw Refusal.Of(
                "spectrum.redshift", $"{path} has other k at z = {lowerZ} than at {upperZ}. Set spectrum.redshift to one of them.");
        double share = (redshift - lowerZ) / (upperZ - lowerZ);
        notes.Add(Invariant($"{path}: ln P was interpolated to z = {redshift}, between the spectra for {lowerZ} and {upperZ}."));
        double[] power = [.. lower.Power.Zip(upper.Power, (from, to) => Math.Exp(double.Lerp(Math.Log(from), Math.Log(to), share)))];
        return lower with { Power = power, Redshift = redshift };
    }
}
