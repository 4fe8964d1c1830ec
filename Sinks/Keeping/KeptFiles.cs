using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>Writes one realisation's field, catalogue or maps in one format.</summary>
/// <param name="facts">What a format with a header records, under keys of up to eight capitals.</param>
internal delegate void RealisationWriter(Realisation realisation, string path, IReadOnlyList<(string Key, object Value)> facts);

/// <summary>A step that writes a file for each of the first realisations.</summary>
internal sealed class KeptFiles(
    Product source, string folder, string extension, long count, RealisationWriter write, IReadOnlyList<(string Key, object Value)> facts)
    : IStep
{
    public IReadOnlyList<Product> Inputs => [source];

    /// <summary>In place of the number, for a file that is the campaign's own, and is written with the first realisation.</summary>
    public string? Name { get; init; }

    /// <summary>Whether a folder is complete without it.</summary>
    public bool IsOptional { get; init; }

    /// <summary>Whether this realisation's file is written, even over one that is there. Its source must then be made.</summary>
    public bool Keeps(long index) => index < count;

    /// <summary>Whether this realisation should have a file that it has not.</summary>
    public bool IsMissing(long index) => Keeps(index) && !IsOptional && !File.Exists(PathOf(index));

    public void Run(Realisation realisation)
    {
        if (Keeps(realisation.Index))
            write(realisation, PathOf(realisation.Index), Name is null ? [.. facts, ("REALIS", realisation.Index)] : facts);
    }

    private string PathOf(long index) => Path.Combine(folder, $"{Name ?? $"{index:D6}"}.{extension}");
}
