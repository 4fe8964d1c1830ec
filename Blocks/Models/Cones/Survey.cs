namespace CovFlow.Models;

/// <summary>What an observer at the centre of the box sees: the objects between two redshifts, through a selection and a mask.</summary>
/// <param name="PhotoZ">The rms error of an observed redshift, over 1 + z.</param>
internal sealed record Survey(Distances Distances, double ZMin, double ZMax, RadialSelection Selection, double PhotoZ, SkyMask? Mask)
{
    public double Near => Distances.At(ZMin);

    public double Far => Distances.At(ZMax);

    /// <summary>The mean number of objects that are seen.</summary>
    public double Objects => 4 * Math.PI * (Mask?.Mean ?? 1) * Quadrature(double.PositiveInfinity, []).Sum(point => point.Objects);

    public double ObjectsASquareDegree => Objects / (Mask?.Mean ?? 1) / (4 * Math.PI * RadialSelection.SquareDegreesInASteradian);

    /// <summary>The same shape of n(z), with as many objects as a uniform density would give.</summary>
    public Survey WithMeanDensity(double density)
    {
        double uniform = (this with { Selection = RadialSelection.Uniform(density), Mask = null }).Objects;
        return this with { Selection = Selection.Scaled(uniform / (this with { Mask = null }).Objects) };
    }

    /// <summary>The chance that an object at this true redshift is observed in the range.</summary>
    public double ShareIn(double low, double high, double redshift)
    {
        double error = PhotoZ * (1 + redshift);
        return error > 0
            ? StandardNormal.Below((high - redshift) / error) - StandardNormal.Below((low - redshift) / error)
            : redshift >= low && redshift < high ? 1 : 0;
    }

    /// <summary>Distances through the cone, each with the objects a steradian that it stands for.</summary>
    /// <param name="widest">The widest that a panel of four points may be.</param>
    /// <param name="corners">Further redshifts at which the integrand is not smooth.</param>
    public (double Distance, double Redshift, double Objects)[] Quadrature(double widest, IEnumerable<double> corners)
    {
        double[] edges =
        [
            .. Selection.Corners.Concat(corners).Where(z => z > ZMin && z < ZMax).Append(ZMin).Append(ZMax).Select(Distances.At).Distinct()
                .Order(),
        ];
        (double Node, double Weight)[] rule = Legendre.Rule(4);
        return [.. from span in edges.Zip(edges.Skip(1))
                   let panels = (int)Math.Ceiling((span.Second - span.First) / Math.Min(widest, (Far - Near) / 100))
                   let width = (span.Second - span.First) / panels
                   from panel in Enumerable.Range(0, panels)
                   from point in rule
                   let r = span.First + (width * (panel + ((1 + point.Node) / 2)))
                   let z = Distances.RedshiftAt(r)
                   select (r, z, point.Weight * width / 2 * r * r * Selection.Density(z))];
    }
}
