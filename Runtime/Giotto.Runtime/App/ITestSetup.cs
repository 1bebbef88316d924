using Giotto.Kernel;

namespace Giotto.App;

/// <summary>What the test kit changes in a stepped simulation while that is assembled.</summary>
internal interface ITestSetup
{
    /// <param name="machine">Its modules are loaded, and no class of theirs is constructed.</param>
    /// <param name="roots">The modules that were asked for.</param>
    void BeforeLinking(Machine machine, IEnumerable<ModuleDefinition> roots);

    void AfterLinking(Machine machine);
}
