using System.Runtime.CompilerServices;

namespace CovFlow.Tests;

internal static class TestEnvironment
{
    /// <summary>Keeps the tool, in this process and in its children, out of the user's own cache.</summary>
    [ModuleInitializer]
    internal static void TurnOffCache() => Environment.SetEnvironmentVariable("COVFLOW_CACHE", "none");
}
