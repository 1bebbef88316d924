using Giotto.Cli.Projects;
using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Checking;

namespace Giotto.Cli.Lsp.Features;

/// <summary>A span in a file of any language.</summary>
internal sealed record Place(SourceFile File, TextSpan Span);

/// <summary>A position in a TDL file.</summary>
internal sealed record Cursor(ProjectSnapshot Project, SourceFile Source, int Offset)
{
    /// <summary>The file's module as far as it could be read. It is null while its header cannot.</summary>
    public ModuleUnit? Unit => Project.Quick.Units.FirstOrDefault(unit => unit.Diagnostics.File.Path == Source.Path);

    /// <summary>The name at this position, if it means something.</summary>
    public Occurrence? Name => NameIndex.Of(Project).In(Source).LastOrDefault(item => item.Place.Span.Touches(Offset));

    /// <summary>Null in the other languages.</summary>
    public static Cursor? In(Document document, Position position) => FileCompiler.ExtensionOf(document.Source.Path) == ".tdl"
        ? new Cursor(document.Project, document.Source, document.Source.OffsetOf(position))
        : null;
}
