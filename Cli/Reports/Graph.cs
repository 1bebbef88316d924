namespace Giotto.Cli.Reports;

/// <summary>Boxes and arrows, which the page lays out.</summary>
internal sealed record Graph(List<Box> Boxes, List<Arrow> Arrows)
{
    public List<BoxGroup> Groups { get; init; } = [];

    /// <summary>Adds a port, by its full name, in the group of what that name has before its last dot.</summary>
    /// <returns>The id of its box.</returns>
    public string AddPort(string kind, string port)
    {
        var dot = port.LastIndexOf('.');
        Boxes.Add(new Box(port, kind, port[(dot + 1)..], "") { Group = dot < 0 ? null : port[..dot] });
        return port;
    }
}

internal sealed record Box(string Id, string Kind, string Title, string Detail)
{
    /// <summary>The id of the group that it is drawn in.</summary>
    public string? Group { get; init; }
}

/// <summary>A frame round the boxes of a module, or of an instance, which then has a parent.</summary>
internal sealed record BoxGroup(string Id, string Title, string? Parent);

internal sealed record Arrow(string From, string To, string Label = "")
{
    /// <summary>Whether it leads to or from a condition, and so decides only whether something happens.</summary>
    public bool IsControl { get; init; }
}
