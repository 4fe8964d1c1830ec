namespace CovFlow;

/// <summary>Input that the user can mend. The message says where, what, and what to do; the tool exits with code 2.</summary>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    /// <summary>The dotted key of the setting at fault, such as <c>grid.size</c>, where there is one.</summary>
    public string? Setting { get; init; }
}
