using System.Globalization;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>
/// The types of ports. The model holds each value as a number: a truth as 0 or 1, a gear as its position, and a real
/// in quarters. Reals have so few values that two are often equal, which tells "less" from "at most".
/// </summary>
internal enum Kind
{
    Whole,
    Truth,
    Gear,
    Real,
}

/// <summary>
/// What the functions of random programs compute: any change of an argument, or of their order, changes the result.
/// </summary>
internal static class Functions
{
    public const string InCSharp = """
        public enum Gear { Low, Middle, High }

        static class Mixing
        {
            public static int Mix(int salt, params int[] values) =>
                (int)((uint)values.Aggregate(salt, (hash, value) => unchecked(hash * 1000003 + value + 7)) % 9973);

            public static int Whole(int hash) => hash - 999;
            public static bool Truth(int hash) => hash % 2 == 1;
            public static Gear Gear(int hash) => (Gear)(hash % 3);
            public static double Real(int hash) => (hash % 7 - 2) / 4.0;

            public static int Number(int value) => value;
            public static int Number(bool value) => value ? 1 : 0;
            public static int Number(Gear value) => (int)value;
            public static int Number(double value) => (int)(value * 4);
            public static int Number(TimeSpan value) => (int)(value.Ticks / 10);
        }
        """;

    private static readonly string[] Gears = ["Low", "Middle", "High"];

    public static int Mix(int salt, params IEnumerable<int> values) =>
        (int)((uint)values.Aggregate(salt, (hash, value) => unchecked((hash * 1000003) + value + 7)) % 9973);

    /// <summary>The value of a kind that a function makes of a hash.</summary>
    public static int Narrow(Kind kind, int hash) => kind switch
    {
        Kind.Whole => hash - 999,
        Kind.Truth => hash % 2,
        Kind.Gear => hash % 3,
        _ => (hash % 7) - 2,
    };

    /// <summary>A run takes its hash modulo this many microseconds on a virtual clock.</summary>
    public static int DurationLimit(TaskModel task) => task.Role switch
    {
        TaskRole.Timed => 30,
        TaskRole.Either => 150,
        _ => task.IsAsync ? 1 : 1500,
    };

    /// <summary>A value as a trace has it.</summary>
    public static string Format(Kind kind, int number) => kind switch
    {
        Kind.Whole => number.ToString(CultureInfo.InvariantCulture),
        Kind.Truth => number == 1 ? "true" : "false",
        Kind.Gear => Gears[number],
        _ => (number / 4.0).ToString(CultureInfo.InvariantCulture),
    };
}
