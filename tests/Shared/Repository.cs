namespace Deterioration.Testing;

/// <summary>Finds files of the checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.Combine(Root, relativePath);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Deterioration.Interactive.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests are not inside a checkout.");
        }

        return folder.FullName;
    }
}
