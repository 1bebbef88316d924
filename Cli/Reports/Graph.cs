namespace Giotto.Cli.Reports;

/// <summary>Boxes and arrows, which the page lays out.</summary>
internal sealed record Graph(List<Box> Boxes, List<Arrow> Arrows)
{
    /// <summary>Adds a port, by its full name, and an arrow from it to a task.</summary>
    public void AddInput(string kind, string port, string task)
    {
        AddPort(kind, port);
        Arrows.Add(new Arrow(port, task));
    }

    public void AddOutput(string task, string port)
    {
        AddPort("actuator", port);
        Arrows.Add(new Arrow(task, port));
    }

    private void AddPort(string kind, string port) =>
        Boxes.Add(new Box(port, kind, port[(port.LastIndexOf('.') + 1)..], port[..port.LastIndexOf('.')]));
}

internal sealed record Box(string Id, string Kind, string Title, string Detail);

internal sealed record Arrow(string From, string To, string Label = "");
