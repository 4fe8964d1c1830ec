using System.Text.RegularExpressions;
using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Where a FITS file has its HEALPix maps, and in what order: the first binary table, or else an image of one axis.</summary>
internal sealed partial class HealpixLayout
{
    private readonly string path;
    private readonly FitsUnit primary;

    /// <param name="mostMaps">Later columns are left out, with a word to the user.</param>
    /// <param name="choices">The columns to read, in place of the first ones.</param>
    public HealpixLayout(string path, int mostMaps, IReadOnlyList<string> choices, List<CampaignMessage> messages)
    {
        List<FitsUnit> units = FitsUnit.UpTo(path, unit => unit.IsTable);
        (this.path, primary) = (path, units[0]);
        Unit = units.Find(unit => unit.IsTable)
            ?? units.Find(unit => unit.ImageShape is [> 0 and <= int.MaxValue])
            ?? throw new InputException(
                $"{path} holds neither a binary table nor an image of one axis. Write the map with healpy.write_map.");
        RefuseOtherFormats();
        Fields = Unit.IsTable ? Unit.Fields() : [Unit.ImageField((int)Unit.ImageShape[0])];
        Rows = Unit.IsTable ? (long)Unit.Number("NAXIS2", 0, int.MaxValue) : 1;
        RowBytes = Unit.IsTable ? (long)Unit.Number("NAXIS1", 1, int.MaxValue) : Fields[0].RowBytes;

        FileColumn[] columns = [.. Fields.Index().Where(field => field.Item.IsNumber)
            .Select(field => new FileColumn(Unit.Cards.GetValueOrDefault($"TTYPE{field.Index + 1}", ""), field.Index + 1))];
        FileColumn? listing = columns.Length < 2 ? null : columns.FirstOrDefault(column => PixelName().IsMatch(column.Key));
        bool isPartial = Text("INDXSCHM") == "EXPLICIT" || Text("OBJECT") == "PARTIAL";
        listing ??= isPartial ? columns.FirstOrDefault() : null;
        Index = listing?.Number - 1;
        IsIndexInferred = listing is not null && !(isPartial && Index == 0);
        if (IsIndexInferred)
            messages.Add(CampaignMessage.Note($"{path}: the column {listing} was read as the list of pixels."));

        FileColumn[] maps = [.. columns.Where(column => column != listing && column.Key is not ("ra" or "dec"))];
        Maps = choices.Count > 0
            ? [.. choices.Select(choice => maps[ColumnChoice.Find(choice, maps, path)].Number - 1).Distinct()]
            : FirstOf(maps, mostMaps, messages);
        Grid = GridOf(messages);
        IsNested = IsNestedBy(listing?.Key ?? "", messages);
        if (Text("COORDSYS") is ['G' or 'E', ..] and not "EQUATORIAL")
            messages.Add(CampaignMessage.Warning(
                $"{path} is not in equatorial coordinates. It is used as it is, so RA and DEC are its own longitude and latitude."));
    }

    public FitsUnit Unit { get; }

    public FitsField[] Fields { get; }

    public long Rows { get; }

    public long RowBytes { get; }

    /// <summary>The fields that are read as maps.</summary>
    public int[] Maps { get; }

    /// <summary>The field that lists the pixels of a map of part of the sky.</summary>
    public int? Index { get; }

    /// <summary>Whether only its name marks that field.</summary>
    public bool IsIndexInferred { get; }

    public Healpix Grid { get; }

    public bool IsNested { get; }

    /// <summary>The value that the header gives to unseen pixels, or NaN.</summary>
    public double BadData => ((string[])["BAD_DATA", "BADDATA", "BAD_VAL", "BADVAL", "UNSEEN", "SENTINEL", "BLANK"])
        .Select(key => OwnerOf(key).NumberOrNaN(key)).FirstOrDefault(double.IsFinite, double.NaN);

    [GeneratedRegex("^(i?pix(el)?s?|hpi?x(pix(el)?)?|healpix(el)?|ipnest|index)(id|index|num|number)?(nest(ed)?|ring)?[0-9]*$")]
    private static partial Regex PixelName();

    private FitsUnit OwnerOf(string key) => Unit.Text(key) is null ? primary : Unit;

    private string? Text(string key) => OwnerOf(key).Text(key);

    private void RefuseOtherFormats()
    {
        if (Text("PIXTYPE") == "HEALSPARSE")
            throw new InputException(
                $"{path} is a HealSparse map. Convert it with generate_healpix_map, and write it with healpy.write_map.");
        Unit.RequireUncompressed();
        if (Text("ORDERING") is "NUNIQ" or "RANGE" || Text("TTYPE1") == "UNIQ")
        {
            throw new InputException($"{path} is a multi-order map (MOC), with pixels of several sizes. "
                + "Flatten it to one nside, as mocpy's flatten does, and write it with healpy.write_map.");
        }
    }

    private int[] FirstOf(FileColumn[] maps, int most, List<CampaignMessage> messages)
    {
        if (maps.Length > most)
        {
            string first = most == 1 ? "the first is read. Choose with mask_column" : $"the first {most} are read. Choose with --column";
            messages.Add(CampaignMessage.Warning($"{path} has {maps.Length} maps, of which only {first} among {ColumnChoice.List(maps)}."));
        }

        return [.. maps.Take(most).Select(column => column.Number - 1)];
    }

    private Healpix GridOf(List<CampaignMessage> messages)
    {
        long[] lengths = [.. Maps.Select(map => Fields[map].Repeat * Rows)];
        if (lengths.Length == 0)
            throw new InputException($"{path} has no column of numbers to read as a map.");
        double nside = Math.Sqrt(lengths[0] / 12.0);
        if (Text("NSIDE") is not null)
            nside = OwnerOf("NSIDE").Number("NSIDE", 1, Healpix.LargestNside);
        else if (double.IsPow2(nside) && nside is >= 1 and <= Healpix.LargestNside && Index is null)
            messages.Add(CampaignMessage.Note($"{path} has no NSIDE. Its {lengths[0]} pixels give {nside}."));
        else
            throw new InputException(
                $"{path}: the header has no NSIDE, and its {lengths[0]} values are not a whole sky in order. Add NSIDE.");
        if (!double.IsPow2(nside))
            throw new InputException(Invariant($"{path}: NSIDE = {nside} is not a power of two. Resample the map."));

        var grid = new Healpix((int)nside);
        long needed = Index is { } index ? Fields[index].Repeat * Rows : grid.Pixels;
        if (needed <= grid.Pixels && lengths.All(length => length == needed))
            return grid;
        throw new InputException(
            $"{path}: NSIDE = {grid.Nside} needs {grid.Pixels} values a map, but the columns have {string.Join(", ", lengths)}. "
            + "A map of part of the sky needs a column PIXEL, or its pixels first and INDXSCHM = 'EXPLICIT'.");
    }

    private bool IsNestedBy(string listingKey, List<CampaignMessage> messages)
    {
        string? ordering = Text("ORDERING") ?? (Text("ORDER") ?? Text("NEST") ?? Text("NESTED")) switch
        {
            "T" or "TRUE" or "NEST" or "NESTED" => "NESTED",
            "F" or "FALSE" or "RING" => "RING",
            _ => listingKey.Contains("nest") ? "NESTED" : listingKey.Contains("ring") ? "RING" : null,
        };
        if (ordering is null)
            messages.Add(CampaignMessage.Warning($"{path} has no ORDERING, and is read as RING. If it is NESTED, add that to its header."));
        return ordering switch
        {
            null or "RING" => false,
            "NESTED" or "NEST" => true,
            _ => throw new InputException($"{path}: ORDERING is {Excerpt.Of(ordering)}. It must be RING or NESTED."),
        };
    }
}
