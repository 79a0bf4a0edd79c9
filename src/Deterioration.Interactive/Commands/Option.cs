namespace Deterioration.Interactive.Commands;

/// <summary>An option of <c>deterioration fit</c> and <c>#!fit</c>. Options are matched by name, so a model may reword one's help with <c>with</c>.</summary>
/// <param name="Name">With its dashes.</param>
/// <param name="Value">What its value is, for the help; null for a switch.</param>
/// <param name="Help">What it means.</param>
internal sealed record Option(string Name, string? Value, string Help)
{
    public static Option Column(string name, string help) => new(name, "COLUMN", help);

    public override string ToString() => Value is null ? Name : $"{Name} {Value}";
}
