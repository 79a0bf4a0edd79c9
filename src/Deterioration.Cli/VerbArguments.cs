namespace Deterioration.Cli;

/// <summary>The arguments of a verb that takes words and at most one option, a folder.</summary>
internal sealed record VerbArguments(IReadOnlyList<string> Words, string? Folder)
{
    public static VerbArguments Parse(string[] arguments, string? folderOption = null)
    {
        var words = new List<string>();
        string? folder = null;
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i] == folderOption)
            {
                folder = ++i < arguments.Length && arguments[i] != ""
                    ? Path.GetFullPath(arguments[i])
                    : throw new DeteriorationException($"{folderOption} needs a folder.");
            }
            else if (arguments[i].StartsWith('-'))
            {
                throw new DeteriorationException($"Unknown option {arguments[i]}. This command takes {(folderOption is null ? "none" : "only " + folderOption)}.");
            }
            else
            {
                words.Add(arguments[i]);
            }
        }

        return new VerbArguments(words, folder);
    }
}
