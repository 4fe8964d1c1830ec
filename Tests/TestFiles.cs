using System.Security.Cryptography;

namespace CovFlow.Tests;

/// <summary>A scratch folder that is removed with the test, and the paths of the files that tests ship with.</summary>
internal sealed class TestFiles : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("covflow-").FullName;

    public static string Data(string name) => Path.Combine(AppContext.BaseDirectory, "Data", name);

    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    public string PathOf(string name) => Path.Combine(Folder, name);

    public byte[] BytesOf(string name) => File.ReadAllBytes(PathOf(name));

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>The hash of each file below a folder, by its relative path.</summary>
    public static SortedDictionary<string, string> Contents(string folder, string pattern = "*")
    {
        var hashes = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (string path in Directory.EnumerateFiles(folder, pattern, SearchOption.AllDirectories))
        {
            if (Path.GetFileName(path) != ".lock")
                hashes[Path.GetRelativePath(folder, path)] = Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)));
        }

        return hashes;
    }

    public static void AssertSameArrays(string expectedFolder, string actualFolder)
    {
        Assert.NotEmpty(Contents(expectedFolder, "samples.npy"));
        Assert.Equal(Contents(expectedFolder, "*.npy"), Contents(actualFolder, "*.npy"));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
