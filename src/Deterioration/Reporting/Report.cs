namespace Deterioration.Reporting;

/// <summary>A titled sequence of blocks. All of its strings are plain text, which each renderer escapes.</summary>
internal sealed record Report(string Title, IReadOnlyList<Block> Blocks);

/// <summary>One part of a <see cref="Report"/>.</summary>
internal abstract record Block;

/// <summary>A sentence or two.</summary>
internal sealed record Paragraph(string Text) : Block;

/// <summary>Small print: how to read what stands above.</summary>
internal sealed record Note(string Text) : Block;

/// <summary>Something that the reader must not miss.</summary>
internal sealed record Warning(string Text) : Block;

/// <summary>Equations in Unicode text, one a line. They hold users' column names, so they are not LaTeX.</summary>
internal sealed record Formula(IReadOnlyList<string> Lines) : Block;
