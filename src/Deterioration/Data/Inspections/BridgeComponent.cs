namespace Deterioration.Data;

/// <summary>A part of a structure that the National Bridge Inventory rates.</summary>
public enum BridgeComponent
{
    /// <summary>Item 58.</summary>
    Deck,

    /// <summary>Item 59.</summary>
    Superstructure,

    /// <summary>Item 60.</summary>
    Substructure,

    /// <summary>Item 62.</summary>
    Culvert,
}
