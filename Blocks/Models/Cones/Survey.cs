namespace CovFlow.Models;

/// <summary>A point of a quadrature along the line of sight, with the depth and the objects a steradian that it stands for.</summary>
internal readonly record struct RadialPoint(double Distance, double Redshift, double Width, double Objects);

/// <summary>What an observer sees: the objects between two redshifts, through a selection and a mask.</summary>
/// <param name="PhotoZ">The rms error of an observed redshift, over 1 + z.</param>
internal sealed record Survey(Distances Distances, double ZMin, double ZMax, RadialSelection Selection, double PhotoZ, SkyMask? Mask)
{
    private const int FewestPanels = 100;

    /// <summary>How far outside the cone an object may start, and still be moved into it.</summary>
    public double Margin { get; private init; }

    /// <summary>Whether n(z) has been continued past an end of its table, for objects that move.</summary>
    public bool ContinuesTable { get; private init; }

    public double Near => Distances.At(ZMin);

    public double Far => Distances.At(ZMax);

    /// <summary>The mean number of objects that are seen.</summary>
    public double Objects => 4 * Math.PI * (Mask?.Mean ?? 1) * Quadrature(double.PositiveInfinity, []).Sum(point => point.Objects);

    /// <summary>In (Mpc/h)³, with each direction counted by its completeness.</summary>
    public double Volume => 4 * Math.PI / 3 * (Mask?.Mean ?? 1) * (Math.Pow(Far, 3) - Math.Pow(Near, 3));

    public double ObjectsASquareDegree => Objects / (Mask?.Mean ?? 1) / (4 * Math.PI * RadialSelection.SquareDegreesInASteradian);

    /// <summary>The same shape of n(z), with as many objects as a uniform density would give.</summary>
    public Survey WithMeanDensity(double density)
    {
        double uniform = (this with { Selection = RadialSelection.Uniform(density), Mask = null }).Objects;
        return this with { Selection = Selection.Scaled(uniform / (this with { Mask = null }).Objects) };
    }

    /// <summary>The survey of objects that may move by as much as the margin.</summary>
    /// <remarks>
    /// A table of n(z) that stops within the margin of an end of the cone says nothing of the objects beyond, which would move in.
    /// Its last density is continued. If it stops inside the cone, the cut of observed redshifts moves there.
    /// </remarks>
    public Survey Moving(double margin)
    {
        Survey moving = this with { Margin = margin };
        if (Selection.IsUniform)
            return moving;
        double first = Selection.Corners[0], last = Selection.Corners[^1];
        bool continuesBelow = first > 0 && StopsShort(first, Near), continuesAbove = StopsShort(last, Far);
        if (continuesBelow)
            moving = moving with { ZMin = Math.Max(ZMin, first), Selection = moving.Selection.ContinuedBelow(first) };
        if (continuesAbove)
            moving = moving with { ZMax = Math.Min(ZMax, last), Selection = moving.Selection.ContinuedAbove(last) };
        return moving with { ContinuesTable = ContinuesTable || continuesBelow || continuesAbove };

        bool StopsShort(double tableEnd, double coneEnd) =>
            Math.Abs(Distances.At(tableEnd) - coneEnd) < margin && Selection.Density(tableEnd) > 0;
    }

    /// <summary>The cone of all objects that may be moved into this one.</summary>
    public Survey WithItsMargin() =>
        this with { ZMin = Distances.RedshiftAt(Math.Max(0, Near - Margin)), ZMax = Distances.RedshiftAt(Far + Margin), Margin = 0 };

    public double MeanRedshift()
    {
        RadialPoint[] points = Quadrature(double.PositiveInfinity, []);
        return points.Sum(point => point.Objects * point.Redshift) / points.Sum(point => point.Objects);
    }

    /// <summary>The redshift that a power spectrum is measured at: the mean over n̄²w² dV, for the weights w = 1/(1 + n̄P).</summary>
    public double EffectiveRedshift(double fkpPower)
    {
        RadialPoint[] points = Quadrature(double.PositiveInfinity, []);
        return Math.Round(points.Sum(point => Weight(point) * point.Redshift) / points.Sum(Weight), 6);

        double Weight(RadialPoint point)
        {
            double density = Selection.Density(point.Redshift);
            return point.Objects * density / Math.Pow(1 + (density * fkpPower), 2);
        }
    }

    public Bounds FindBounds() => Bounds.Of(Near, Far, Mask);

    public bool Holds(double redshift) => redshift >= ZMin && redshift <= ZMax;

    /// <summary>The nearest redshift in the cone.</summary>
    public double Clamp(double redshift) => Math.Clamp(redshift, ZMin, ZMax);

    /// <summary>The chance that an object at this true redshift is observed in the range.</summary>
    public double ShareIn(double low, double high, double redshift)
    {
        double error = PhotoZ * (1 + redshift);
        if (error > 0)
            return StandardNormal.Below((high - redshift) / error) - StandardNormal.Below((low - redshift) / error);
        return redshift >= low && redshift < high ? 1 : 0;
    }

    /// <summary>Distances through the cone, each with the objects a steradian that it stands for.</summary>
    /// <param name="widest">The widest that a panel of four points may be.</param>
    /// <param name="corners">Further redshifts at which the integrand is not smooth.</param>
    public RadialPoint[] Quadrature(double widest, IEnumerable<double> corners)
    {
        IEnumerable<double> inside = Selection.Corners.Concat(corners).Where(z => z > ZMin && z < ZMax);
        double[] breaks = [.. inside.Append(ZMin).Append(ZMax).Select(Distances.At).Distinct().Order()];
        (double Node, double Weight)[] rule = Legendre.Rule(4);
        widest = Math.Min(widest, (Far - Near) / FewestPanels);
        List<RadialPoint> points = [];
        foreach (var (start, end) in breaks.Zip(breaks.Skip(1)))
        {
            int panels = (int)Math.Ceiling((end - start) / widest);
            double width = (end - start) / panels;
            for (int panel = 0; panel < panels; panel++)
            {
                foreach (var (node, weight) in rule)
                    points.Add(PointAt(start + (width * (panel + ((1 + node) / 2))), weight * width / 2));
            }
        }

        return [.. points];
    }

    private RadialPoint PointAt(double distance, double width)
    {
        double redshift = Distances.RedshiftAt(distance);
        return new(distance, redshift, width, width * distance * distance * Selection.Density(redshift));
    }
}
