using BenchmarkDotNet.Running;
using CovFlow.Perf;

switch (args)
{
    case ["ratios", .. var rows]:
        return RatioTable.Print(rows);
    case ["resources", .. var campaigns]:
        return ResourceTable.Print(campaigns);
    case ["soak"]:
        return await Soak.PrintAsync(100_000);
    case ["soak", var text] when int.TryParse(text, out int count) && count >= 20:
        return await Soak.PrintAsync(count);
    case ["trial", var name]:
        return await Trial.PrintAsync(name);
    case ["validate", .. var checks]:
        return await Validation.RunAsync(checks);
    case ["covariance", .. var cases]:
        return await CovarianceCheck.RunAsync(cases);
    case ["galaxies", var folder]:
        return await GalaxyCheck.RunAsync(folder);
    case ["boss", var folder]:
        return await BossCheck.RunAsync(folder);
    case ["kernels", .. var options]:
        BenchmarkSwitcher.FromAssembly(typeof(RatioTable).Assembly).Run(options.Length > 0 ? options : ["--filter", "*"]);
        return 0;
    default:
        Console.Error.WriteLine("Usage: dotnet run --project Perf -c Release -- "
            + "ratios [ROW]… | resources [CAMPAIGN]… | soak [COUNT] | validate [CHECK]… | covariance [CASE]… | "
            + "galaxies FOLDER | boss FOLDER | kernels [BenchmarkDotNet options]");
        return 2;
}
