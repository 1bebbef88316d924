using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tracing;

/// <summary>Gives a port the value that its initializer returned in the recorded run, which is then not called.</summary>
internal sealed class RecordedInitialValue(InitializedPort initialized) : IInput
{
    public bool IsText => initialized.Port.IsText;

    // No instant has run yet, so the check of the file may already take the value.
    public void Parse(ValueText text, bool apply)
    {
        var port = initialized.Port;
        port.Transfer(text);
        port.CopyPrivateFromValue(port);
        initialized.IsRecorded = true;
    }
}
