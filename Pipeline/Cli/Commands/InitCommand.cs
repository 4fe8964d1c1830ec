using System.Text;

namespace CovFlow.Cli;

internal static class InitCommand
{
    private const string Extension = ".toml", DataCredits = "data/README.md";

    private static string[] Resources => typeof(InitCommand).Assembly.GetManifestResourceNames();

    private static string[] Examples =>
        [.. Resources.Where(name => name.EndsWith(Extension, StringComparison.Ordinal)).Select(name => name[..^Extension.Length]).Order()];

    public static Command Create(Streams streams)
    {
        var example = new Argument<string>("example")
        {
            Description = $"One of {string.Join(", ", Examples)}.",
            HelpName = "EXAMPLE",
            DefaultValueFactory = _ => "box",
        };
        var folder = new Option<string>("--out") { Description = "Where to write it. Default: the working folder.", HelpName = "DIR" };
        var command = new Command("init", "Write an example campaign file, with the tables that it reads.") { example, folder };
        command.SetAction(parsed =>
        {
            string path = Write(parsed.GetRequiredValue(example), parsed.GetValue(folder) ?? "");
            streams.Out.WriteLine(Wording.Printable($"Wrote {path}. Next: covflow run {path}"));
            return ExitCode.Done;
        });
        return command;
    }

    private static string Write(string example, string folder)
    {
        string name = example.EndsWith(Extension, StringComparison.Ordinal) ? example : example + Extension;
        if (!Resources.Contains(name))
            throw new InputException($"There is no example '{example}'. Choose from {string.Join(", ", Examples)}.");
        string text = Encoding.UTF8.GetString(Read(name));
        string[] tables = [.. Resources.Where(resource => text.Contains($"\"{resource}\"", StringComparison.Ordinal))];
        string[] files = [name, .. tables];
        foreach (string file in files)
        {
            string path = Path.Combine(folder, file);
            if (Path.Exists(path) && !File.ReadAllBytes(path).SequenceEqual(Read(file)))
                throw new InputException($"{path} exists, with other contents. Move it, or choose another folder with --out.");
        }

        foreach (string file in tables.Length > 0 ? [.. files, DataCredits] : files)
        {
            string path = Path.GetFullPath(Path.Combine(folder, file));
            if (!Path.Exists(path))
                Sinks.AtomicFile.Write(path, stream => stream.Write(Read(file)));
        }

        return Path.Combine(folder, name);
    }

    private static byte[] Read(string resource)
    {
        using var bytes = new MemoryStream();
        using Stream? stream = typeof(InitCommand).Assembly.GetManifestResourceStream(resource);
        stream?.CopyTo(bytes);
        return bytes.ToArray();
    }
}
