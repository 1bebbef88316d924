using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Giotto.Compiler;
using Giotto.Text;

namespace Giotto.Tasks;

/// <summary>Reads the module attributes of an assembly without loading it.</summary>
internal static class AssemblyModules
{
    /// <summary>The name and the contract of each module. A file that is no assembly has none: the C# compiler will say what is wrong with it.</summary>
    public static List<(string Name, string Contract)> In(string path)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(path));
            if (!image.HasMetadata || image.GetMetadataReader() is not { IsAssembly: true } metadata)
            {
                return [];
            }

            var attributes = metadata.GetAssemblyDefinition().GetCustomAttributes().Select(metadata.GetCustomAttribute);
            return [.. attributes.Where(attribute => IsModuleAttribute(metadata, attribute)).Select(attribute => Contract(metadata, attribute))];
        }
        catch (Exception error) when (error is BadImageFormatException || FileErrors.Covers(error))
        {
            return [];
        }
    }

    /// <summary>The E code that an assembly carries. A reference assembly has none.</summary>
    public static List<byte[]> ECodeIn(string path)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(path));
            var metadata = image.GetMetadataReader();
            return
            [
                .. metadata.ManifestResources.Select(metadata.GetManifestResource)
                    .Where(resource => resource.Implementation.IsNil && metadata.StringComparer.StartsWith(resource.Name, "Giotto/"))
                    .Select(resource =>
                        image.GetSectionData(image.PEHeaders.CorHeader!.ResourcesDirectory.RelativeVirtualAddress + (int)resource.Offset).GetReader())
                    .Select(reader => reader.ReadBytes(reader.ReadInt32())),
            ];
        }
        catch (Exception error) when (error is BadImageFormatException or InvalidOperationException || FileErrors.Covers(error))
        {
            return [];
        }
    }

    private static bool IsModuleAttribute(MetadataReader metadata, CustomAttribute attribute) =>
        attribute.Constructor.Kind == HandleKind.MemberReference
        && metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent is { Kind: HandleKind.TypeReference } parent
        && metadata.GetTypeReference((TypeReferenceHandle)parent) is var type
        && metadata.StringComparer.Equals(type.Name, ModuleContract.AttributeName)
        && metadata.StringComparer.Equals(type.Namespace, ModuleContract.Namespace);

    // The value is a prolog of two bytes, then the arguments: the name and the contract come first.
    private static (string, string) Contract(MetadataReader metadata, CustomAttribute attribute)
    {
        var value = metadata.GetBlobReader(attribute.Value);
        value.ReadUInt16();
        return (value.ReadSerializedString() ?? "", value.ReadSerializedString() ?? "");
    }
}
