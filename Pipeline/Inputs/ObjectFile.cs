using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Streams the objects of a catalogue, from .npy or text, in memory that does not grow with it.</summary>
internal abstract class ObjectFile(ObjectColumns columns) : IDisposable
{
    public bool Weighted => columns.Weight is not null;

    public bool HasVelocities => columns.VelocityZ is not null;

    /// <summary>What was left out, such as a title or an index, for the user to see.</summary>
    public virtual IReadOnlyList<string> Notes => [];

    public static ObjectFile Open(string path)
    {
        if (!NpyFile.IsNpy(path) && Path.GetExtension(path) is not (".npy" or ".npz"))
            return new TextObjectFile(new TableLayout(path));
        var file = NpyFile.Open(path);
        try
        {
            return new NpyObjectFile(file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Fills the spans with the next objects and returns their number: 0 at the end. Without weights, each is 1.</summary>
    /// <param name="velocityZ">Empty to leave velocities unread and unchecked.</param>
    public int Read(Span<double> x, Span<double> y, Span<double> z, Span<double> weight, Span<double> velocityZ = default)
    {
        StartRead();
        int count = 0;
        for (; count < x.Length && NextRow() is { IsEmpty: false } row; count++)
        {
            x[count] = Finite(row[columns.X], "x", count);
            y[count] = Finite(row[columns.Y], "y", count);
            z[count] = Finite(row[columns.Z], "z", count);
            weight[count] = columns.Weight is { } column ? Finite(row[column], "weight", count) : 1;
            if (!velocityZ.IsEmpty)
                velocityZ[count] = columns.VelocityZ is { } moving ? Finite(row[moving], "vz", count) : 0;
        }
        return count;
    }

    public abstract void Rewind();

    /// <summary>The place of an object for a message: "cat.txt:88", or "cat.npy, row 87" counting from 0 as NumPy does.</summary>
    public abstract string Where(int indexInLastRead);

    public abstract void Dispose();

    /// <summary>Marks the next row as index 0 of <see cref="Where"/>.</summary>
    protected abstract void StartRead();

    /// <summary>Every column of the next object; empty at the end.</summary>
    protected abstract ReadOnlySpan<double> NextRow();

    private double Finite(double value, string name, int index) => double.IsFinite(value) ? value : throw NotFinite(value, name, index);

    private InputException NotFinite(double value, string name, int index) =>
        new(Invariant($"{Where(index)}: {name} = {value}. Positions, weights and velocities must be finite. Remove the object."));
}
