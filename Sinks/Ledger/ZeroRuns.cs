using CovFlow.Stages.Statistics;
using MessagePack;

namespace CovFlow.Sinks;

/// <summary>An array's values as a MessagePack list, in which an integer stands for that many zeros and a float for itself.</summary>
internal static class ZeroRuns
{
    public static void Write(ref MessagePackWriter writer, NamedArray array)
    {
        writer.WriteArrayHeader(CountItems(array));
        long next = 0;
        foreach (var (place, value) in array.Entries)
        {
            if (value == 0)
                continue;
            if (place > next)
                writer.Write(place - next);
            writer.Write(value);
            next = place + 1;
        }

        if (array.Length > next)
            writer.Write(array.Length - next);
    }

    /// <returns>The number of values, and those that are not in a run of zeros.</returns>
    /// <exception cref="InvalidDataException">A run is not of positive length.</exception>
    public static (long Length, (long Place, double Value)[] Entries) Read(ref MessagePackReader reader)
    {
        int items = reader.ReadArrayHeader();
        var entries = new (long Place, double Value)[CountFloats(reader, items)];
        long length = 0;
        for (int item = 0, filled = 0; item < items; item++)
        {
            long step = 1;
            if (reader.NextMessagePackType == MessagePackType.Integer)
                step = reader.ReadInt64();
            else
                entries[filled++] = (length, reader.ReadDouble());
            if (step < 1)
                throw new InvalidDataException($"An array has a run of {step} zeros.");
            length = checked(length + step);
        }

        return (length, entries);
    }

    private static int CountItems(NamedArray array)
    {
        int items = 0;
        long next = 0;
        foreach (var (place, value) in array.Entries)
        {
            if (value == 0)
                continue;
            items += place > next ? 2 : 1;
            next = place + 1;
        }

        return array.Length > next ? items + 1 : items;
    }

    /// <param name="ahead">A copy, so that the caller's reader stays where it is.</param>
    private static int CountFloats(MessagePackReader ahead, int items)
    {
        int floats = 0;
        for (int item = 0; item < items; item++)
        {
            if (ahead.NextMessagePackType != MessagePackType.Integer)
                floats++;
            ahead.Skip();
        }

        return floats;
    }
}
