namespace Giotto.Cli.Reports;

/// <summary>Boxes and arrows, which the page lays out.</summary>
internal sealed record Graph(List<Box> Boxes, List<Arrow> Arrows);

internal sealed record Box(string Id, string Kind, string Title, string Detail);

internal sealed record Arrow(string From, string To, string Label = "");
