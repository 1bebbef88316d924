using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Values;

[TestClass]
public sealed class TypeLookupTests
{
    private const string Candidates = """
        namespace North { public struct Gust; public struct Mode; public static class Vane { public struct Angle; } }
        namespace South { public struct Gust; }
        namespace West { file struct Gust; public struct Gust<T>; }
        """;

    [TestMethod]
    [DataRow("Vector3", "global using System.Numerics;", "System.Numerics.Vector3")]
    [DataRow("time_span", "", "System.TimeSpan")]
    [DataRow("Angle", "global using static North.Vane;", "North.Vane+Angle")]
    [DataRow("Breeze", "global using Breeze = South.Gust;", "South.Gust")]
    [DataRow("Metres", "global using Metres = double;", "System.Double")]
    [DataRow("Gap", "global using Gap = (int From, int To);", "System.ValueTuple`2[System.Int32,System.Int32]")]
    [DataRow("Maybe", "global using Maybe = long?;", "System.Nullable`1[System.Int64]")]
    [DataRow("Gust", "global using Gust = West.Gust<byte>;", "West.Gust`1[System.Byte]")]
    [DataRow("Gust", "global using North; global using West; global using global::North;", "North.Gust")]
    [DataRow("Gust", "global using North; global using South; global using Gust = South.Gust;", "South.Gust")]
    [DataRow("Gust", "global using North; global using South; namespace App; public struct Gust;", "App.Gust")]
    [DataRow("Gust", "global using Gust = North.Gust; namespace App; public struct Gust;", "App.Gust")]
    [DataRow("Pair", "global using Pair = (int, Hidden); struct Hidden;", "System.ValueTuple`2[System.Int32,Hidden]")]
    public void ANameFindsItsType(string name, string usings, string expected) =>
        Assert.AreEqual(expected, Project(name, usings).Probe());

    [TestMethod]
    [DataRow("Gust", "global using South; global using North;", "GIO3008", "'North.Gust' or 'South.Gust'")]
    [DataRow("Gust", "using North;", "GIO3005", "has no C# type")]
    [DataRow("Gust", "global using Gust = int[];", "GIO3006", "'int[]' is not a plain struct")]
    [DataRow("Uri", "", "GIO3006", "'Uri' is not a plain struct")]
    public void ANameWithoutOneUsableTypeIsOneError(string name, string usings, string code, string words)
    {
        var error = Project(name, usings).BindingDiagnostics.Single();
        Assert.AreEqual(code, error.Id);
        Assert.Contains(words, error.ToString());
    }

    [TestMethod]
    public void AUsingDoesNotRenameTheEnumOfModes() =>
        Assert.Contains("public enum Mode\n", Project("Gust", "global using North;").Generated("Mast.tdl.g.cs"));

    private static TestProject Project(string name, string usings) => new($$"""
        //// Mast.tdl
        module Mast { type {{name}}; sensor {{name}} wind; start mode still [1ms] { } }
        //// Usings2.cs
        {{usings}}
        //// Candidates.cs
        {{Candidates}}
        //// Probe.cs
        public static class Probe
        {
            public static string Run()
            {
                using var run = Simulation.Start<App.Mast>();
                return NameOf(run.Module.Wind);
            }

            static string NameOf<T>(T value) => typeof(T).ToString();
        }
        """);
}
