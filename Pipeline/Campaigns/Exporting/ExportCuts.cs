namespace CovFlow.Campaigns;

/// <summary>Which rows of a statistic an export keeps.</summary>
internal static class ExportCuts
{
    /// <param name="layouts">Several for their join. A cut then leaves those that have no such coordinate whole.</param>
    public static int[] RowsOf(Export request, IReadOnlyList<StatisticLayout> layouts)
    {
        Cut[] cuts =
        [
            .. Range("k", request.KMin, request.KMax, layout => Named(layout, "k", "k1", "k2", "k3")),
            .. Range("ell", request.EllMin, request.EllMax, layout => layout.Name == AngularPower.Key ? Named(layout, "ell") : []),
            .. Range("r", request.RMin, request.RMax, layout => Named(layout, "r")),
            .. Orders(request.Multipoles, layouts),
        ];
        string names = string.Join(" or ", layouts.Select(layout => layout.Name));
        if (Array.Find(cuts, cut => !layouts.SelectMany(cut.Columns).Any()) is { } idle)
        {
            bool meansMultipoles = idle.Name == "ell" && layouts.Any(layout => DataVector.OrdersOf(layout) is not null);
            string advice = meansMultipoles ? " Choose its multipoles with --multipoles." : "";
            throw new InputException($"A cut in {idle.Name} does not apply to {names}.{advice}");
        }

        IEnumerable<bool> isKept =
            from layout in layouts
            from row in Enumerable.Range(0, layout.Bins)
            select cuts.All(cut => cut.Columns(layout).All(column => cut.Keeps(column.Values[row])));
        int[] rows = [.. isKept.Index().Where(row => row.Item).Select(row => row.Index)];
        if (rows.Length == 0)
            throw new InputException($"The cuts leave no bin of {names}. {string.Join(' ', cuts.Select(Extent))}");
        return rows;

        string Extent(Cut cut)
        {
            double[] values = [.. layouts.SelectMany(cut.Columns).SelectMany(column => column.Values)];
            return FormattableString.Invariant($"Its {cut.Name} runs from {values.Min():G4} to {values.Max():G4}.");
        }
    }

    private static IEnumerable<Column> Named(StatisticLayout layout, params string[] names) =>
        layout.Coordinates.Where(column => names.Contains(column.Name));

    private static Cut[] Range(string name, double? least, double? greatest, Func<StatisticLayout, IEnumerable<Column>> columns)
    {
        if (least is null && greatest is null)
            return [];
        double low = least ?? 0, high = greatest ?? double.PositiveInfinity;
        if (!(low >= 0 && low <= high))
            throw new InputException(
                FormattableString.Invariant($"The cut {low} <= {name} <= {high} needs ends that rise from 0 or more."));
        return [new(name, columns, value => value >= low && value <= high)];
    }

    private static Cut[] Orders(IReadOnlyList<int>? wanted, IReadOnlyList<StatisticLayout> layouts)
    {
        if (wanted is null)
            return [];
        if (wanted.Count == 0 || wanted.Any(ell => ell is not (0 or 2 or 4)))
            throw new InputException($"The multipoles \"{string.Join(',', wanted)}\" are not some of 0, 2 and 4.");

        bool isMonopoleAlready = wanted is [0] && layouts is [{ Name: FieldPower.Key or CataloguePower.Key }];
        return isMonopoleAlready
            ? []
            : [new("multipole", layout => DataVector.OrdersOf(layout) is { } orders ? [orders] : [], ell => wanted.Contains((int)ell))];
    }

    private sealed record Cut(string Name, Func<StatisticLayout, IEnumerable<Column>> Columns, Func<double, bool> Keeps);
}
