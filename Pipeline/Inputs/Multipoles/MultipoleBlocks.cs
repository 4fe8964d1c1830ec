using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>Picks the rows of one tracer, and of each multipole, from a table that stacks them.</summary>
internal sealed class MultipoleBlocks(MultipoleTable table, MultipoleColumns columns, List<CampaignMessage> messages)
{
    public MultipoleRows Select((int Index, string Name)? tracer)
    {
        int[] first = RowsOf(tracer), second = first;
        (double[]? quadrupole, double[]? error) = (columns.Quadrupole, columns.QuadrupoleError);
        if (columns.Named("ell", "l", "ℓ") is { } ell)
        {
            (first, second) = ([.. first.Where(row => ell[row] == 0)], [.. first.Where(row => ell[row] == 2)]);
            (quadrupole, error) = second.Length == 0 ? (null, null) : (columns.Monopole, columns.MonopoleError);
            if (first.Length == 0)
                throw new InputException($"{table.Path}: no row has ell = 0. A fit needs the monopole.");
            if (second.Length > 0 && !first.Select(row => columns.K[row]).SequenceEqual(second.Select(row => columns.K[row])))
                throw new InputException($"{table.Path}: the rows of ell = 0 and ell = 2 must have the same k. Is the file cut short?");
        }

        static double[]? Pick(double[]? values, int[] rows) => values is null ? null : [.. rows.Select(row => values[row])];
        return new(Pick(columns.K, first)!, Pick(columns.Monopole, first)!, bin => table.Where(first[bin]))
        {
            Modes = Pick(columns.Modes, first),
            MonopoleError = Pick(columns.MonopoleError, first),
            Quadrupole = Pick(quadrupole, second),
            QuadrupoleError = Pick(error, second),
        };
    }

    private int[] RowsOf((int Index, string Name)? tracer)
    {
        int[] rows = [.. Enumerable.Range(0, columns.K.Length)];
        if (columns.Named("tracera") is not { } a || columns.Named("tracerb") is not { } b)
            return rows;
        double[] present = [.. rows.Where(row => a[row] == b[row]).Select(row => a[row]).Distinct()];
        if (present is [var only])
            return [.. rows.Where(row => a[row] == only && b[row] == only)];
        if (tracer is not var (index, name))
            throw new InputException($"{table.Path} has {present.Length} tracers' own spectra. Keep the rows of one.");

        int? named = IndexOf(name);
        index = named ?? index;
        if (!present.Contains(index))
            throw new InputException($"{table.Path} has no tracer named '{Excerpt.Of(name)}', and no rows for tracer {index}.");
        messages.Add(named is null
            ? CampaignMessage.Warning($"{table.Path} names no tracer '{name}', so it is fitted to the one in its place, tracer {index}.")
            : CampaignMessage.Note($"{table.Path}: '{name}' is tracer {index} there."));
        return [.. rows.Where(row => a[row] == index && b[row] == index)];
    }

    /// <summary>A summary's notes list the tracers as in "0 is LRG, 1 is ELG".</summary>
    private int? IndexOf(string name)
    {
        string entry = $@"\b([0-9]{{1,6}})(?:\s*[=:]\s*|\s+is\s+|\s+)[""']?{Regex.Escape(name)}[""']?(?:[,;]|\.?$|\.\s|\s+and\s)";
        Match? found = table.Comments.Where(line => line.Contains("tracer", StringComparison.OrdinalIgnoreCase))
            .Select(line => Regex.Match(line, entry)).FirstOrDefault(match => match.Success);
        return found is null ? null : int.Parse(found.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture);
    }
}
