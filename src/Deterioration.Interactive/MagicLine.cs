using System.Text.RegularExpressions;
using Microsoft.DotNet.Interactive.Commands;

namespace Deterioration.Interactive;

/// <summary>
/// Splits a magic's line into words. The kernel's own binding takes one unnamed value at most, and reads quoted values
/// as JSON, which spoils Windows paths. Here quotes, double or single, only group: a backslash is a backslash.
/// </summary>
internal static partial class MagicLine
{
    /// <summary>The words after the magic's name. The command's type is internal to the kernel; its text holds the line.</summary>
    public static List<string> Arguments(KernelCommand command, string name) => Split(command.ToString()!.Split(name, 2)[1]);

    public static List<string> Split(string line) =>
    [
        .. Word().Matches(line).Select(word => word.Groups["word"].Success
            ? word.Groups["word"].Value
            : throw new DeteriorationException($"A quote is not closed, or is not followed by a space, in: {line[word.Index..].TrimEnd()}")),
    ];

    [GeneratedRegex("""(?:"(?<word>[^"]*)"|'(?<word>[^']*)'|(?<word>[^\s"']\S*))(?!\S)|["']""")]
    private static partial Regex Word();
}
