namespace CovFlow.Perf;

/// <summary>Checks at full size, most of them the papers'. Each prints its figures and redraws its plots in docs/figures.</summary>
internal static class Validation
{
    private static readonly OrderedDictionary<string, Func<Task>> Checks = new()
    {
        ["box"] = BoxCheck.RunAsync,
        ["alpha"] = AlphaCheck.RunAsync,
        ["cone-methods"] = ConeMethodCheck.RunAsync,
        ["cone"] = ConeCheck.RunAsync,
        ["schemes"] = SchemeCheck.RunAsync,
        ["kaiser"] = KaiserCheck.RunAsync,
        ["window"] = WindowCheck.RunAsync,
    };

    /// <param name="names">The checks to run; all, if there are none.</param>
    public static async Task<int> RunAsync(string[] names)
    {
        if (names.Except(Checks.Keys).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no check '{unknown}'. Choose from {string.Join(", ", Checks.Keys)}.");
            return 2;
        }

        foreach (string name in names.Length > 0 ? names : [.. Checks.Keys])
        {
            Console.WriteLine($"## {name}");
            await Checks[name]();
        }

        return 0;
    }

    public static void Save(string name, string svg)
    {
        string path = Repository.PathOf("docs", "figures", name + ".svg");
        AtomicFile.Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(svg + "\n")));
    }
}
