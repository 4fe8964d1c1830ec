using BenchmarkDotNet.Running;
using CovFlow.Perf;

switch (args)
{
    case ["ratios", .. var rows]:
        return RatioTable.Print(rows);
    case ["resources"]:
        return ResourceTable.Print();
    case ["soak"]:
        return await Soak.PrintAsync();
    case ["trial", var name]:
        return await Trial.PrintAsync(name);
    case ["validate", .. var checks]:
        return await Validation.RunAsync(checks);
    case ["kernels", .. var options]:
        BenchmarkSwitcher.FromAssembly(typeof(RatioTable).Assembly).Run(options.Length > 0 ? options : ["--filter", "*"]);
        return 0;
    default:
        Console.Error.WriteLine("Usage: dotnet run --project Perf -c Release -- "
            + "ratios [ROW]… | resources | soak | validate [CHECK]… | kernels [BenchmarkDotNet options]");
        return 2;
}
