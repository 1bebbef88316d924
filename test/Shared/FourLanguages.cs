namespace Giotto.Tests;

/// <summary>
/// A small program in each language. They have comments, text that is not ASCII, real numbers, the letter I,
/// and names that mean something in C#.
/// </summary>
internal static class FourLanguages
{
    public static IReadOnlyList<(string Name, string Text)> Sources { get; } =
    [
        ("counter.tdl", """
            module counter { // für später
              const limit = -1.5;
              sensor double in;
              actuator string event := '°C–€'; double class := limit;
              start mode idle [1ms] { actuator [1] class := in; }
            }
            """),
        ("Module.xg", """
            program Module { // für später
              port real in; int class;
              task idle() output (real r, int n) { r = r - 1.5; n++; }
              { whenever [1] react { release idle()(in, class); } until [1]; }
            }
            """),
        ("Idle.easm", """
            internal string in = "°C–€" // für später
            internal double event = -1.5
            output string class
            output double ref
            function new copies in, event to class, ref
            wrt(new)
            ret
            """),
        ("System.lf", """
            MODULE System; (* für später *)
            IMPORT Out;
            VAR in, class : INT32;
            BEGIN
              in := -15; class := in; Out.Int(class); Out.String("°C")
            END System.
            """),
    ];
}
