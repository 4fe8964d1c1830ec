namespace CovFlow.Inputs;

/// <summary>What tells a file from an earlier state of itself, without reading it.</summary>
internal sealed record FileStamp(string Path, long Length, DateTime Written)
{
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static FileStamp Of(string path)
    {
        InputStream.Open(path).Dispose();
        var link = new FileInfo(path);
        FileInfo file = link.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? link;
        return new(file.FullName, file.Length, file.LastWriteTimeUtc);
    }
}
