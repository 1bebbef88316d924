using System.ComponentModel;
using Giotto.ECode;
using Giotto.Kernel;
using Giotto.Tdl;

namespace Giotto.CompilerServices;

/// <summary>A TDL module. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TdlDefinition : ModuleDefinition
{
    private readonly int _key;
    private readonly int _checksum;

    /// <summary>Names the module, with the key and the checksum of the E code that its glue was generated for.</summary>
    protected TdlDefinition(string name, int key, int checksum)
        : base(name)
    {
        _key = key;
        _checksum = checksum;
    }

    /// <summary>Whether it was not asked for, but came with an importer. A template then does not run by itself.</summary>
    internal bool IsImported { get; private set; }

    internal override IEnumerable<ModuleDefinition> Dependencies
    {
        get
        {
            var imports = CreateImports();
            Array.ForEach(imports, import => (import as TdlDefinition)?.IsImported = true);
            return imports;
        }
    }

    internal override void Load(Machine machine, List<Kernel.Component> components) =>
        TdlProgram.Of(machine).Load(this, components);

    internal ECodeModule ReadCode() => ECodeResource.Load(this, ECodeReader.Read, code => code.Name, FitsGlue);

    internal TdlGlue Bind(TdlLinker link) => CreateGlue(link);

    /// <summary>The modules that this one imports.</summary>
    protected abstract ModuleDefinition[] CreateImports();

    /// <summary>The glue for one machine.</summary>
    protected abstract TdlGlue CreateGlue(TdlLinker link);

    private bool FitsGlue(ECodeModule code, byte[] bytes) => code.Key == _key && Fnv.Checksum(bytes) == _checksum;
}

/// <summary>The drivers and guards of a TDL module in one machine. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TdlGlue
{
    /// <summary>Not read. Libraries that were compiled without <see cref="TdlTasks"/> set it.</summary>
    protected internal int Running { get; set; }
}
