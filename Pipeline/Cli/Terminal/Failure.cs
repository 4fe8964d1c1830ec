using CovFlow.Sinks;

namespace CovFlow.Cli;

/// <summary>What the user is told of the exception that ended a command.</summary>
internal static class Failure
{
    private const string OutOfMemory =
        "CovFlow ran out of memory. Any realisations already recorded are safe. Run again with a lower --memory or fewer --threads, "
        + "so that fewer are made at once, or give it more memory (on Slurm, `-- --mem=SIZE`; see also `ulimit -v`). "
        + "`covflow plan` shows what a campaign needs.";

    public static string Describe(Exception error)
    {
        if (error is InputException)
            return Wording.Printable(error.Message);
        if (Causes(error).Any(cause => cause is OutOfMemoryException))
            return OutOfMemory;
        if (Causes(error).OfType<LostClaimException>().FirstOrDefault() is { } lost)
            return Wording.Printable(lost.Message);
        bool foreseen = error is IOException or UnauthorizedAccessException or NotFiniteNumberException;
        return foreseen ? Wording.Printable(error.Message) : $"CovFlow failed in a way that it should not: {error}";
    }

    /// <summary>The exception and all that it wraps.</summary>
    private static IEnumerable<Exception> Causes(Exception error)
    {
        if (error is AggregateException several)
            return several.InnerExceptions.SelectMany(Causes).Prepend(error);
        return error.InnerException is { } inner ? Causes(inner).Prepend(error) : [error];
    }
}
