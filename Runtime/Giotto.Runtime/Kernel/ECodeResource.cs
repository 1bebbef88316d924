namespace Giotto.Kernel;

/// <summary>The <c>.ecode</c> files that an assembly carries.</summary>
internal static class ECodeResource
{
    public static byte[] Read(ModuleDefinition module)
    {
        using var stream = module.GetType().Assembly.GetManifestResourceStream($"Giotto/{module.Name}.ecode")
            ?? throw RunErrors.ECodeMissing(module.Name);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static T Decode<T>(ModuleDefinition module, byte[] bytes, Func<byte[], T> read)
    {
        try
        {
            return read(bytes);
        }
        catch (InvalidDataException error)
        {
            throw RunErrors.ECodeUnreadable(module.Name, error.Message);
        }
    }
}
