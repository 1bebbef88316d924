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
        : base(name) => (_key, _checksum) = (key, checksum);

    internal override IEnumerable<ModuleDefinition> Dependencies => CreateImports();

    internal override Kernel.Component Load(Machine machine) => new TdlModule(
        this,
        ECodeResource.Load(this, ECodeReader.Read, code => code.Name, (code, bytes) => code.Key == _key && ECodeFormat.Checksum(bytes) == _checksum),
        machine);

    internal TdlGlue Bind(TdlLinker link) => CreateGlue(link);

    /// <summary>The modules that this one imports.</summary>
    protected abstract ModuleDefinition[] CreateImports();

    /// <summary>The glue for one machine.</summary>
    protected abstract TdlGlue CreateGlue(TdlLinker link);
}

/// <summary>The drivers and guards of a TDL module in one machine. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TdlGlue
{
    /// <summary>The id of the driver that runs, or the complement of that of the guard.</summary>
    protected internal int Running { get; set; }
}
