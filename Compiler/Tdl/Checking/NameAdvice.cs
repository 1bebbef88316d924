namespace Giotto.Compiler.Tdl.Checking;

/// <summary>What to write in TDL for a name that only C# or another language has.</summary>
internal static class NameAdvice
{
    public static string? ForType(string name) => name switch
    {
        "bool" or "Boolean" => "Did you mean 'boolean'?",
        "real" => "Did you mean 'double'?",
        "integer" or "Int32" => "Did you mean 'int'?",
        "Int64" => "Did you mean 'long'?",
        "Single" => "Did you mean 'float'?",
        "uint" => "Write 'long', or declare 'type UInt = System.UInt32;'.",
        "ushort" => "Write 'int', or declare 'type UShort = System.UInt16;'.",
        "ulong" => "Write 'long', or declare 'type ULong = System.UInt64;'.",
        "sbyte" => "Write 'short', or declare 'type SByte = System.SByte;'.",
        "decimal" => "Write 'double', or declare 'type Decimal = System.Decimal;'.",
        "var" or "object" or "dynamic" => "Name the port's type, such as 'double'.",
        "Vector2" or "Vector3" or "Vector4" or "Quaternion" or "Matrix4x4" or "Complex" =>
            $"Declare 'type {name} = System.Numerics.{name};'.",
        "TimeSpan" or "DateTime" or "DateTimeOffset" or "Guid" => $"Declare 'type {name} = System.{name};'.",
        _ => null,
    };

    public static string? ForValue(string name) => name switch
    {
        "True" or "TRUE" => "Did you mean 'true'?",
        "False" or "FALSE" => "Did you mean 'false'?",
        "null" or "default" => "A port that is given no initial value starts with its type's default.",
        _ => null,
    };
}
