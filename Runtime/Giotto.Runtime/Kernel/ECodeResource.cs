namespace Giotto.Kernel;

/// <summary>The <c>.ecode</c> files that an assembly carries.</summary>
internal static class ECodeResource
{
    /// <param name="module">Whose E code to load.</param>
    /// <param name="read">The reader of its language.</param>
    /// <param name="nameOf">The name that the code has.</param>
    /// <param name="fitsGlue">Whether this code, from these bytes, is what the module's glue was generated for.</param>
    public static T Load<T>(
        ModuleDefinition module, Func<byte[], T> read, Func<T, string> nameOf, Func<T, byte[], bool> fitsGlue)
    {
        using var stream = module.GetType().Assembly.GetManifestResourceStream($"Giotto/{module.Name}.ecode") ?? throw RunErrors.ECodeMissing(module.Name);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        try
        {
            var code = read(bytes);
            return nameOf(code) != module.Name ? throw RunErrors.ECodeForeign(module.Name, nameOf(code))
                : fitsGlue(code, bytes) ? code
                : throw RunErrors.ECodeStale(module.Name);
        }
        catch (InvalidDataException error)
        {
            throw RunErrors.ECodeUnreadable(module.Name, error.Message);
        }
    }
}
