namespace Giotto.Compiler.Tests.Architecture;

[TestClass]
public sealed class RuntimeLayerTests
{
    /// <summary>The layers of docs/architecture.md. The empty name is the root.</summary>
    [TestMethod]
    public void AFolderNamesOnlyThoseOfLowerLayers()
    {
        var layers = new Layers(
            [""],
            ["Testing"],
            ["App"],
            ["Tdl", "XGiotto", "Easm", "Lf"],
            ["RealTime", "Tracing", "Distribution", "Views", "Isolation"],
            ["Kernel"],
            ["Ports"]);
        layers.Check(Dependencies.Of(("Runtime/Giotto.Runtime", typeof(EMachine))));
    }
}
