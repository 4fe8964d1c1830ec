using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>A step that writes a file for each of the first realisations.</summary>
internal abstract class KeptFiles(string folder, string extension, long count) : IStep
{
    /// <summary>Whether this realisation should have a file that it has not.</summary>
    public bool IsMissing(long index) => index < count && !File.Exists(PathOf(index));

    public void Run(Realisation realisation)
    {
        if (realisation.Index < count)
            Write(realisation, PathOf(realisation.Index));
    }

    protected abstract void Write(Realisation realisation, string path);

    private string PathOf(long index) => Path.Combine(folder, $"{index:D6}.{extension}");
}
