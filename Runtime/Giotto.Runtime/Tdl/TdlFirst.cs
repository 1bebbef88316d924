using System.Runtime.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>Calls the phases of any component, and those of a TDL module without a virtual call.</summary>
internal readonly struct TdlFirst : IPhaseCalls
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Terminate(Component component) =>
        component is TdlModule module ? module.Terminate() : component.Terminate();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Release(Component component) => component is TdlModule module ? module.Release() : component.Release();
}
