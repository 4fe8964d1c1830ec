using System.Numerics.Tensors;
using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Streams the objects of a box's catalogue, in Mpc/h and km/s, in memory that does not grow with it.</summary>
internal sealed class ObjectFile : IDisposable
{
    private readonly ColumnFile file;
    private readonly ObjectColumns columns;
    private readonly double[] lengthFactors;
    private readonly int[] still, moving;
    private readonly string velocityUnit;
    private readonly double? velocityFactor;
    private double[][] values = [[]];

    private ObjectFile(ColumnFile file, CatalogueOptions options)
    {
        this.file = file;
        Messages.AddRange(file.Notes.Select(note => CampaignMessage.Warning($"{note}")));
        Header = new CatalogueHeader(file.Remarks);
        columns = ObjectColumns.Of(file, options, Messages);
        (still, moving) = (columns.Used(withVelocity: false), columns.Used(withVelocity: true));
        lengthFactors = CatalogueUnits.OfPositions(file, columns.Position, options, Messages);
        UsesGivenHubble = Header.Hubble is null && lengthFactors.Any(factor => !double.IsInteger(Math.Round(Math.Log10(factor), 9)));
        FileColumn x = file.Columns[columns.Position[0]];
        MayBeInKiloparsecs = x is { Unit: "", Key: "xc" or "coordinates" or "subhalopos" or "grouppos" }
            && (options.Unit ?? Header.PositionUnit) is null;

        velocityUnit = VelocityUnit(options);
        velocityFactor = CatalogueUnits.OfVelocity(velocityUnit);
    }

    public CatalogueHeader Header { get; }

    /// <summary>Whether the lengths are converted with the user's h, and not by a mere power of ten.</summary>
    public bool UsesGivenHubble { get; }

    public bool Weighted => columns.Weights.Length > 0;

    public string WeightName => ObjectColumns.Names(file, columns.Weights, " × ");

    public bool HasVelocities => columns.VelocityZ is not null;

    /// <summary>Whether the names are those of AHF or Gadget, which write kpc/h or Mpc/h and do not say which.</summary>
    public bool MayBeInKiloparsecs { get; private set; }

    /// <summary>What was assumed or left out, for the user to see.</summary>
    public List<CampaignMessage> Messages { get; } = [];

    public static ObjectFile Open(string path, CatalogueOptions? options = null)
    {
        options ??= new();
        options.RequireRoles("x", "y", "z", "weight", "vz");
        var file = ColumnFile.Open(path, options.Table, ObjectColumns.HasPositions);
        try
        {
            return new ObjectFile(file, options);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void TakeAsKiloparsecs()
    {
        Array.Fill(lengthFactors, 1e-3);
        MayBeInKiloparsecs = false;
    }

    /// <summary>Fills the spans with the next objects and returns their number: 0 at the end. Without weights, each is 1.</summary>
    /// <param name="velocityZ">Empty to leave velocities unread and unchecked.</param>
    public int Read(Span<double> x, Span<double> y, Span<double> z, Span<double> weight, Span<double> velocityZ = default)
    {
        int length = x.Length;
        if (values[0].Length < length)
            values = [.. moving.Select(_ => new double[length])];
        int count = file.Read(velocityZ.IsEmpty ? still : moving, values, length);
        TensorPrimitives.Multiply(Finite(0, "x", count), lengthFactors[0], x);
        TensorPrimitives.Multiply(Finite(1, "y", count), lengthFactors[1], y);
        TensorPrimitives.Multiply(Finite(2, "z", count), lengthFactors[2], z);
        weight[..count].Fill(1);
        for (int factor = 3; factor < still.Length; factor++)
            TensorPrimitives.Multiply(Finite(factor, "weight", count), weight[..count], weight);
        if (!velocityZ.IsEmpty && HasVelocities)
            TensorPrimitives.Multiply(Finite(still.Length, "vz", count), velocityFactor ?? throw UnknownVelocities(), velocityZ);
        else
            velocityZ.Clear();
        return count;
    }

    public void Rewind() => file.Rewind();

    /// <inheritdoc cref="ColumnFile.Where"/>
    public string Where(int indexInLastRead) => file.Where(indexInLastRead);

    public void Dispose() => file.Dispose();

    /// <summary>The column's own unit, or else the header's. Gadget states none, but stores v/√a, which is v only today.</summary>
    private string VelocityUnit(CatalogueOptions options)
    {
        FileColumn? vz = columns.VelocityZ is { } column ? file.Columns[column] : null;
        if (vz is { Unit.Length: > 0 })
            return vz.Unit;
        bool isGadget = vz?.Key == "velocities" && file.Table.Contains("PartType") && !options.Chooses("vz");
        bool isToday = Header.Redshift < 1e-6;
        return isGadget && !isToday ? "sqrt(a) km/s, if this is Gadget's" : Header.VelocityUnit ?? "";
    }

    private ReadOnlySpan<double> Finite(int column, string name, int count)
    {
        ReadOnlySpan<double> read = values[column].AsSpan(0, count);
        if (count == 0 || TensorPrimitives.IsFiniteAll(read))
            return read;
        int bad = Array.FindIndex(values[column], value => !double.IsFinite(value));
        throw new InputException(
            Invariant($"{Where(bad)}: {name} = {read[bad]}. Positions, weights and velocities must be finite. Remove the object."));
    }

    private InputException UnknownVelocities() => new(
        $"{file.Path}: the velocities are in '{Excerpt.Of(velocityUnit)}'. Convert them to peculiar km/s, or give --ignore-velocities.");
}
