using Giotto.App;
using Giotto.Compiler.Tests.Support;
using Giotto.CompilerServices;

namespace Giotto.Compiler.Tests.Values;

/// <summary>Builds one module with a sensor for each of some C# values, and gives out their ports.</summary>
internal sealed class SensorRig
{
    private readonly List<string> _values;
    private readonly IReadOnlyList<ModuleDefinition> _modules;

    /// <param name="values">Each a C# type, an equals sign between spaces, and an expression.</param>
    /// <param name="declarations">Further C#.</param>
    /// <param name="libraries">What the project references.</param>
    public SensorRig(IEnumerable<string> values, string declarations, params CSharpProject[] libraries)
    {
        _values = [.. values.Distinct()];
        var parts = _values.ConvertAll(value => value.Split(" = ", 2));
        string Each(Func<int, string> text) => string.Join('\n', parts.Select((_, index) => text(index)));

        var files = $$"""
            //// Rig.tdl
            module Rig {
              type {{Each(index => $"T{index};")}}
              sensor {{Each(index => $"T{index} s{index} uses read{index};")}}
              start mode m [1ms] { }
            }
            //// Rig.cs
            {{Each(index => $"global using T{index} = {parts[index][0]};")}}
            {{declarations}}
            partial class Rig { {{Each(index => $"static T{index} Read{index}() => {parts[index][1]};")}} }
            """;
        _modules = new ReferencePackProject(files, libraries).LoadModules();
    }

    /// <summary>A port that holds the value.</summary>
    public Port Holding(string value)
    {
        var port = Empty(value);
        ((Kernel.ISensor)port).Sampler.Sample();
        return port;
    }

    /// <summary>A port of the value's type that holds the default.</summary>
    public Port Empty(string value)
    {
        var run = ProgramRun.Step(_modules, new MachineOptions());
        return run.Machine.Components[0].Ports.Single(port => port!.Name == $"Rig.s{_values.IndexOf(value)}")!;
    }

    public static string Write(Port port)
    {
        var text = new ValueText();
        text.BeginWriting();
        port.Transfer(text);
        return text.Written.ToString();
    }

    /// <returns>What the text lacks, or null if it was read.</returns>
    public static string? Read(string written, Port port)
    {
        var text = new ValueText();
        text.BeginReading(written);
        port.Transfer(text);
        return text.IsReadWhole ? null : text.Needs;
    }
}
