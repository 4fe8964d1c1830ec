using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Reads a table of n(z) or b(z): values at redshifts, which are joined by straight lines, or in bins.</summary>
internal sealed class RedshiftTables
{
    /// <summary>A table on the sky with no value above this is more likely in (h/Mpc)³.</summary>
    private const double FewestOnTheSky = 0.01;

    private readonly List<CampaignMessage> messages;
    private readonly NamedTable table;
    private readonly RedshiftColumns columns;
    private readonly string quantity;

    /// <summary>Each row's redshift, or the edges of its bin, and its value.</summary>
    private readonly double[] lows, highs, values;

    private RedshiftTables(string path, bool ofBias, string? choice, List<CampaignMessage> messages)
    {
        (this.messages, quantity) = (messages, ofBias ? "b" : "n");
        var text = TextTable.Read(path);
        List<string> notes = [.. text.Notes];
        if (text.ColumnCount < 2)
            throw new InputException($"{path} has one column. It must have the columns z and {quantity}, or zmin, zmax and {quantity}.");
        table = NamedTable.Of(text, RedshiftColumns.IsKnown, RedshiftColumns.IsRedshift);
        columns = RedshiftColumns.Of(table, ofBias, choice, ofBias ? "bz_column" : "nz_column");
        if (table.RowCount < 2 && !columns.HasBothEdges)
            throw new InputException($"{path} has one row. It needs two, or a bin's zmin and zmax.");

        int axis = columns.Low ?? columns.High ?? columns.Centre!.Value;
        if (Array.FindIndex(table.Columns[axis].Values, z => !double.IsFinite(z)) is >= 0 and int bad)
            throw Fault(bad, $"z = {table.Columns[axis].Values[bad]}. A redshift must be finite.");
        int[] order = [.. Enumerable.Range(0, table.RowCount)];
        if (table.Columns[axis].Values[0] > table.Columns[axis].Values[^1])
            Array.Reverse(order);
        table = table with { Columns = [.. table.Columns.Select(column => column.Take(order))] };
        (lows, highs) = EdgesOf(table.Linear(axis, notes).Values);
        double[][] parts = [.. columns.Values.Select(column => table.Linear(column, notes).Values)];
        values = [.. Enumerable.Range(0, table.RowCount).Select(row => parts.Sum(part => part[row]))];
        messages.AddRange(notes.Select(note => CampaignMessage.Warning($"{note}")));

        ReportColumns(axis);
    }

    public static RedshiftTable ReadBias(string path, string? column, List<CampaignMessage> messages) =>
        new RedshiftTables(path, ofBias: true, column, messages).Points(isSpread: false);

    /// <summary>A comoving density in (h/Mpc)³, or dN/dz a square degree.</summary>
    /// <param name="chosen">The unit that the settings give, if any.</param>
    /// <param name="isShape">Whether the amplitude is set elsewhere, so that no constant factor matters.</param>
    public static (RedshiftTable Table, bool IsComoving) ReadCounts(
        string path, string? column, CountBasis? chosen, bool isShape, List<CampaignMessage> messages) =>
        new RedshiftTables(path, ofBias: false, column, messages).Counts(chosen, isShape);

    private void ReportColumns(int axis)
    {
        if (columns.IsBinned && !columns.HasBothEdges)
        {
            string edge = columns.Low is null ? "upper" : "lower";
            Say($"{table.Describe(axis)} was read as the {edge} edges of bins, from z = {lows[0]:G6} to {highs[^1]:G6}", isCorrected: true);
        }

        bool isMoved = axis != 0 && table.Headings[axis].Key is not ("z" or "zmin");
        bool isCorrected = table.Columns.Length <= 3 && (isMoved || table.Headings.Any(heading => heading.IsLogarithm));
        bool hasSpareColumns = table.Columns.Length > (columns.HasBothEdges ? 3 : 2);
        if (isCorrected || hasSpareColumns)
            Say($"{string.Join(" plus ", columns.Values.Select(table.Describe))} was read as {quantity}(z)", isCorrected);
    }

    private (RedshiftTable, bool) Counts(CountBasis? chosen, bool isShape)
    {
        int column = columns.Values[0];
        Heading heading = table.Headings[column];
        if (RedshiftColumns.Total().IsMatch(heading.Key) && table.Find(RedshiftColumns.Volume()) is { } volumes)
        {
            Say($"{heading} was divided by {table.Headings[volumes]}, taken in (Mpc/h)³", isCorrected: false);
            Scale(row => 1 / table.Columns[volumes].Values[row]);
            return (Points(isSpread: false), true);
        }

        CountBasis? stated = CountUnits.BasisOf(table, column);
        bool statesAnother = stated is not null && stated != chosen;
        bool isNoDensity = chosen == CountBasis.Volume && CountUnits.IsDerivative(heading);
        if (chosen is { } setting && (statesAnother || isNoDensity))
        {
            string unit = stated is { } other ? $"objects {CountUnits.Describe(other)}" : "dN/dz";
            throw new InputException($"{table.Path}: by its header, {table.Describe(column)} is {unit}, but nz_units has objects "
                + $"{CountUnits.Describe(setting)}. Remove nz_units, or mend the header.");
        }

        CountBasis basis = stated ?? chosen ?? CountBasis.SquareDegree;
        if (chosen is null && basis != CountBasis.SquareDegree)
            Say($"by its header, it counts objects {CountUnits.Describe(basis)}", isCorrected: basis == CountBasis.Volume || !isShape);
        if (basis != CountBasis.Volume)
            return (OnTheSky(basis, isStated: (stated ?? chosen) is not null, isShape), false);

        if (!isShape && CountUnits.LacksHubble(table, column))
            throw new InputException($"{table.Path}: the density's unit has no h. Divide it by h³ and head it 'nbar [h^3/Mpc^3]'.");
        if (!isShape && CountUnits.ScaleOf(heading) is not 1 and var scale)
        {
            Say($"{heading} was multiplied by {scale:G3}, to give (h/Mpc)³", isCorrected: true);
            Scale(_ => scale);
        }

        return (Points(isSpread: false), true);
    }

    private RedshiftTable OnTheSky(CountBasis basis, bool isStated, bool isShape)
    {
        Heading heading = table.Headings[columns.Values[0]];
        bool? isPerRedshift = CountUnits.IsPerRedshift(table, columns.Values[0]);
        if (!isShape && !isStated && values.Max() < FewestOnTheSky)
            Warn($"it is read as objects a square degree, but is below {FewestOnTheSky}. For (h/Mpc)³, set nz_units = \"comoving\"");
        else if (!isShape && !isStated && RedshiftColumns.Total().IsMatch(heading.Key))
            Warn($"{heading} is read as {(columns.IsBinned ? "objects" : "dN/dz")} a square degree. If it is not, give the density too");
        if (!isShape)
            Scale(_ => CountUnits.InSquareDegrees(basis));

        // Where every bin is as wide, a shape is the same with or without the widths.
        double[] widths = [.. Enumerable.Range(0, values.Length).Select(WidthOf)];
        bool widthsMatter = !isShape || widths.Max() > (1 + 1e-6) * widths.Min();

        // Unless the header says otherwise, bins hold totals and points hold dN/dz.
        bool isSpread = columns.IsBinned;
        bool isUnusual = columns.IsBinned ? isPerRedshift is true : isPerRedshift is false;
        if (widthsMatter && isUnusual)
        {
            Say($"by its header, it holds {(columns.IsBinned ? "dN/dz" : "the objects in each bin")}", isCorrected: true);
            isSpread = false;
            if (!columns.IsBinned)
                Scale(row => 1 / widths[row]);
        }

        RedshiftTable counts = Points(isSpread);
        double total = values.Select((value, row) => isSpread ? value : value * widths[row]).Sum();
        if (!isShape && !isStated && Math.Abs(total - 1) < 0.02)
            Warn($"it sums to 1, and is read as one object a square degree. If it is only a shape, give the density too");
        return counts;
    }

    private double WidthOf(int row)
    {
        (int before, int after) = (Math.Max(0, row - 1), Math.Min(values.Length - 1, row + 1));
        return columns.IsBinned ? highs[row] - lows[row] : Math.Abs(lows[after] - lows[before]) / (after - before);
    }

    /// <summary>Where only one edge is given, the bin at the open end is as wide as its neighbour.</summary>
    private (double[] Lows, double[] Highs) EdgesOf(double[] z) => (columns.Low, columns.High) switch
    {
        (null, null) => (z, z),
        (_, null) => (z, [.. z[1..], Math.Round((2 * z[^1]) - z[^2], 12)]),
        (null, _) => ([Math.Max(0, Math.Round((2 * z[0]) - z[1], 12)), .. z[..^1]], z),
        (_, { } high) => (z, table.Linear(high, []).Values),
    };

    /// <param name="isSpread">Whether a bin's value is a total, to be spread over its width.</param>
    private RedshiftTable Points(bool isSpread)
    {
        List<(double Redshift, double Value)> points = [];
        for (int row = 0; row < values.Length; row++)
        {
            (double low, double high, double value) = (lows[row], highs[row], values[row]);
            double reached = points.Count > 0 ? points[^1].Redshift : -1;
            if (value is not (>= 0 and < double.PositiveInfinity) || low is not (>= 0 and < double.PositiveInfinity))
                throw Fault(row, $"{quantity} = {value} at z = {low}. Both must be finite, and cannot be negative.");
            if (!columns.IsBinned)
            {
                points.Add(low > reached
                    ? (low, value)
                    : throw Fault(row, $"z = {low} is out of order after {reached}. Sort the rows, or mend this one."));
                continue;
            }

            bool follows = points.Count == 0 || Math.Abs(low - reached) <= RedshiftColumns.EdgeTolerance * (high - low);
            if (!(high > low && double.IsFinite(high) && follows))
                throw Fault(row, $"the bin from {low} to {high} does not follow on from the last. Give a row of 0 for any gap.");
            double height = isSpread ? value / (high - low) : value;
            points.AddRange((points.Count > 0 ? reached : low, height), (high, height));
        }

        return new([.. points.Select(point => point.Redshift)], [.. points.Select(point => point.Value)]);
    }

    private void Scale(Func<int, double> factorOfRow)
    {
        for (int row = 0; row < values.Length; row++)
            values[row] *= factorOfRow(row);
    }

    private InputException Fault(int row, FormattableString message) => new($"{table.Columns[0].Where(row)}: {Invariant(message)}");

    private void Say(FormattableString text, bool isCorrected) =>
        messages.Add(CampaignMessage.Note($"{table.Path}: {text}.") with { Correction = isCorrected ? Corrections.RedshiftTable : null });

    private void Warn(FormattableString text) => messages.Add(CampaignMessage.Warning($"{table.Path}: {text}."));
}
