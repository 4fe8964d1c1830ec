namespace CovFlow.Campaigns;

/// <summary>A path that must exist, of a file or a folder. In a campaign file it is relative to that file.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class InputFileAttribute : Attribute;

/// <summary>A setting, or a whole section, that does not affect the numbers.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class BookkeepingAttribute : Attribute;

/// <summary>A property that only code can set, such as a delegate. It is neither read, checked nor flattened.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class CodeOnlyAttribute : Attribute;

/// <summary>A number whose public type cannot be null, so that 0 stands for a setting that is not given.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ZeroIfAbsentAttribute : Attribute;

/// <summary>A condition on a number, or on each number of a list.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal abstract class NumberRuleAttribute : Attribute
{
    /// <summary>The words that follow "key = value" in the message, or null for a good value.</summary>
    public abstract string? FaultOf(double value);
}
