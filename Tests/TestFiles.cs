namespace CovFlow.Tests;

/// <summary>A scratch folder that is removed with the test, and the paths of the files that tests ship with.</summary>
internal sealed class TestFiles : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("covflow-").FullName;

    public static string Data(string name) => Path.Combine(AppContext.BaseDirectory, "Data", name);

    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
