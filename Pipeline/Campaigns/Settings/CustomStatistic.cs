using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace CovFlow.Campaigns;

/// <summary>A host's own statistic. Its delegate is called for several realisations at once, and so must keep no state.</summary>
/// <remarks>A results folder knows it by its name and coordinates alone: when its meaning changes, change its name.</remarks>
public sealed class CustomStatistic
{
    private CustomStatistic(string name, IReadOnlyList<double> coordinates) => (Name, Coordinates) = (name, [.. coordinates]);

    /// <summary>The name of its estimate and its folder: letters, digits, '_' and '-'.</summary>
    public string Name { get; }

    /// <summary>One for each bin: the first column of its summary.</summary>
    public IReadOnlyList<double> Coordinates { get; }

    /// <summary>The name of the tracer whose objects it sees; null for the first.</summary>
    public string? Tracer { get; private init; }

    internal Action<FieldView, Span<double>>? MeasureField { get; private init; }

    internal Action<ObjectBatch, Span<double>>? AddObjects { get; private init; }

    internal string Signature =>
        $"{Name}:{Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes<double>([.. Coordinates])))[..16]}"
        + (Tracer is null ? "" : $":{Tracer}");

    /// <summary>From a function that fills the bins from a box's density contrast.</summary>
    public static CustomStatistic OfField(string name, IReadOnlyList<double> coordinates, Action<FieldView, Span<double>> measure) =>
        new(name, coordinates) { MeasureField = measure ?? throw new ArgumentNullException(nameof(measure)) };

    /// <summary>From a function that adds each batch of a catalogue to the bins, which start at 0. Batches come in a fixed order.</summary>
    public static CustomStatistic OfObjects(string name, IReadOnlyList<double> coordinates, Action<ObjectBatch, Span<double>> add) =>
        new(name, coordinates) { AddObjects = add ?? throw new ArgumentNullException(nameof(add)) };

    /// <summary>The same statistic of objects, for the <c>[[tracers]]</c> table of this name in place of the first.</summary>
    public CustomStatistic ForTracer(string tracer) => new(Name, Coordinates)
    {
        AddObjects = AddObjects ?? throw new InvalidOperationException($"{Name} is a statistic of the field, which has no tracer."),
        Tracer = tracer ?? throw new ArgumentNullException(nameof(tracer)),
    };
}
