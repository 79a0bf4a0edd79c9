namespace Deterioration.Data;

/// <summary>Which rating counts where a history gives one asset different ratings at one time. The other rows are left out and counted.</summary>
public enum ConflictPolicy
{
    /// <summary>The worst of them.</summary>
    Worst,

    /// <summary>The best of them.</summary>
    Best,

    /// <summary>The one that is read first.</summary>
    First,

    /// <summary>The one that is read last, as where a later row or file corrects an earlier one.</summary>
    Last,

    /// <summary>None of them.</summary>
    LeaveOut,

    /// <summary>A conflict is an error.</summary>
    Refuse,
}
