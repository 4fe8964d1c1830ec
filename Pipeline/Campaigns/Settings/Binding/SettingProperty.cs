using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace CovFlow.Campaigns;

/// <summary>One property of a settings record, as the binder, the validator and the flattener see it.</summary>
internal sealed class SettingProperty
{
    private static readonly ConcurrentDictionary<Type, SettingProperty[]> Sections = new();

    private readonly PropertyInfo property;

    private SettingProperty(PropertyInfo property)
    {
        this.property = property;
        Name = Choices.NameOf(property);
        Type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        IsZeroIfAbsent = property.IsDefined(typeof(ZeroIfAbsentAttribute));
        IsNullable = IsZeroIfAbsent || new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable;
    }

    public string Name { get; }

    /// <summary>The property's type, less any <c>Nullable</c>.</summary>
    public Type Type { get; }

    public bool IsNullable { get; }

    public bool IsZeroIfAbsent { get; }

    /// <summary>The type of the elements of a list; null for anything else.</summary>
    public Type? ElementType =>
        Type.IsGenericType && Type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? Type.GenericTypeArguments[0] : null;

    public bool IsSection => Type.IsClass && Type != typeof(string);

    /// <summary>An array of tables, whose keys are dotted with the table's number: <c>tracers.0.bias</c>.</summary>
    public bool IsListOfSections => ElementType is { IsClass: true } element && element != typeof(string);

    public bool IsRequired => property.IsDefined(typeof(RequiredMemberAttribute));

    public bool IsInputFile => property.IsDefined(typeof(InputFileAttribute));

    public bool IsBookkeeping => property.IsDefined(typeof(BookkeepingAttribute));

    public IEnumerable<NumberRuleAttribute> Rules => property.GetCustomAttributes<NumberRuleAttribute>();

    /// <summary>The settings of a record, in order of declaration.</summary>
    public static IReadOnlyList<SettingProperty> Of(Type section) => Sections.GetOrAdd(section, static type =>
    [
        .. type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.CanWrite && !property.IsDefined(typeof(CodeOnlyAttribute)))
            .OrderBy(property => property.MetadataToken)
            .Select(property => new SettingProperty(property)),
    ]);

    /// <summary>The dotted key of a name in a section. The top level is the section "".</summary>
    public static string KeyOf(string section, string name) => section.Length == 0 ? name : $"{section}.{name}";

    public object? GetValue(object section)
    {
        object? value = property.GetValue(section);
        return IsZeroIfAbsent && value is 0 or 0.0 ? null : value;
    }

    public void SetValue(object section, object value) => property.SetValue(section, value);
}
