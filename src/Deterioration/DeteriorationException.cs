namespace Deterioration;

/// <summary>The data or the request cannot give an answer. The message says why, in the user's terms, and what to do.</summary>
public sealed class DeteriorationException : Exception
{
    internal DeteriorationException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
