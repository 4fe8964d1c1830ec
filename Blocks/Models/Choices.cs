using System.Reflection;
using System.Text;

namespace CovFlow;

/// <summary>The name of a key or of an enum member in a campaign file, where snake_case would give another.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
internal sealed class NamedAttribute(string name) : Attribute
{
    public string Name { get; } = name;
}

/// <summary>Settings and their choices by the names that users write.</summary>
internal static class Choices
{
    public static string Quoted(Enum choice) => $"\"{NameOf(choice)}\"";

    public static string NameOf(Enum choice) => NameOf(choice.GetType().GetField(choice.ToString())!);

    /// <summary>Each capital starts a word, so NS is n_s.</summary>
    public static string NameOf(MemberInfo member)
    {
        if (member.GetCustomAttribute<NamedAttribute>() is { } named)
            return named.Name;
        var name = new StringBuilder();
        foreach (char letter in member.Name)
        {
            if (char.IsUpper(letter) && name.Length > 0)
                name.Append('_');
            name.Append(char.ToLowerInvariant(letter));
        }

        return name.ToString();
    }
}
