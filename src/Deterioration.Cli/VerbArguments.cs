namespace Deterioration.Cli;

/// <summary>The arguments of a verb that takes words, and at most an option that names a folder and a switch.</summary>
internal sealed record VerbArguments(IReadOnlyList<string> Words, string? Folder, bool IsSwitchedOn)
{
    public static VerbArguments Parse(string[] arguments, string? folderOption = null, string? switchOption = null)
    {
        var words = new List<string>();
        string? folder = null;
        var switchedOn = false;
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i] == folderOption)
            {
                folder = ++i < arguments.Length && arguments[i] != ""
                    ? Path.GetFullPath(arguments[i])
                    : throw new DeteriorationException($"{folderOption} needs a folder.");
            }
            else if (arguments[i] == switchOption)
            {
                switchedOn = true;
            }
            else if (arguments[i].StartsWith('-'))
            {
                var known = string.Join(" and ", new[] { folderOption, switchOption }.OfType<string>());
                throw new DeteriorationException($"Unknown option {arguments[i]}. This command takes {(known == "" ? "none" : "only " + known)}.");
            }
            else
            {
                words.Add(arguments[i]);
            }
        }

        return new VerbArguments(words, folder, switchedOn);
    }
}
