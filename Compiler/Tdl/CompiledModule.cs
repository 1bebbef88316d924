using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl;

/// <summary>A module's E code, with the places in its source at which binding errors are shown.</summary>
internal sealed record CompiledModule(ECodeModule Code, SourceFile File, TextSpan NameSpan)
{
    /// <summary>The <c>.ecode</c> file.</summary>
    public byte[] Bytes { get; } = ECodeWriter.Write(Code);

    /// <summary>The interfaces of the imports and then of the instances, by the indexes that a port's id has.</summary>
    public required IReadOnlyList<ECodeModule> Interfaces { get; init; }

    /// <summary>Where each driver that calls a function names it.</summary>
    public required IReadOnlyDictionary<int, TextSpan> DriverSpans { get; init; }

    public required IReadOnlyList<TextSpan> GuardSpans { get; init; }

    public required IReadOnlyDictionary<string, TextSpan> TypeSpans { get; init; }

    /// <summary>Where it names each <see cref="MemberValue"/>, and each <see cref="PortType"/> that is a C# name.</summary>
    public required IReadOnlyDictionary<object, TextSpan> CSharpNames { get; init; }

    /// <summary>Its likely mistakes. In a project the generator reports them, so that C#'s settings for warnings apply.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    // The bytes hold the keys of the imports, so with the source they decide all but the warnings.
    public bool Equals(CompiledModule? other) =>
        ReferenceEquals(this, other)
        || (File.Equals(other?.File) && Bytes.SequenceEqual(other!.Bytes) && Warnings.SequenceEqual(other.Warnings));

    public override int GetHashCode() => Code.Key;
}
