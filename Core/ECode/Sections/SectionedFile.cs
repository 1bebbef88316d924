using Giotto.Text;

namespace Giotto.ECode.Sections;

/// <summary>What follows the tag of an ECG2 file: the tables of ECG1 in a block, then a list of named blocks.</summary>
internal static class SectionedFile
{
    // In the order of the file. A released section never changes: a new construct gets a new one, at the end.
    private static readonly ExtensionSection[] Known =
    [
        new SafeSection(),
        new PolicySection(),
        new WatchSection(),
        new KindsSection(),
        new TimingSection(),
        new ConditionSection(),
        new TemplateSection(),
        new InstanceSection(),
        new UseSection(),
    ];

    public static bool IsNeeded(ECodeModule module) => Array.Exists(Known, section => section.IsNeeded(module));

    public static void Write(ECodeModule module, ByteWriter file, Action<ECodeModule, ByteWriter> writeTables)
    {
        var sections = Array.FindAll(Known, section => section.IsNeeded(module));
        file.Block(block => writeTables(module, block));
        file.List(sections, section => file.Text(section.Name).Block(block => section.Write(module, block)));
    }

    public static ECodeModule Read(ByteReader file, Func<ByteReader, ECodeModule> readTables)
    {
        // All names are checked first, since an unknown section may have brought unknown kinds into the tables.
        var tables = file.Block();
        var sections = file.List(() => (Index: IndexOf(file.Text()), Content: file.Block()));
        if (!file.AtEnd)
        {
            throw file.Damaged("bytes follow the last section");
        }

        var module = readTables(tables);
        var previous = -1;
        foreach (var (index, content) in sections)
        {
            if (index <= previous)
            {
                throw content.Damaged($"the section '{Known[index].Name}' is repeated or out of order");
            }

            module = Add(Known[index], content, module);
            previous = index;
        }

        var missing = Known.Except(sections.Select(section => Known[section.Index]))
            .FirstOrDefault(section => section.IsNeeded(module));
        return missing is null ? module : throw file.Damaged($"the section '{missing.Name}' is missing");
    }

    private static int IndexOf(string name)
    {
        var index = Array.FindIndex(Known, section => section.Name == name);
        return index >= 0
            ? index
            : throw new InvalidDataException($"it has the section {Wording.Quote(name)}, which this release does not know");
    }

    private static ECodeModule Add(ExtensionSection section, ByteReader content, ECodeModule module)
    {
        var extended = section.Read(module, content);
        if (!content.AtEnd)
        {
            throw content.Damaged($"bytes follow the content of the section '{section.Name}'");
        }

        return section.IsNeeded(extended) ? extended : throw content.Damaged($"the section '{section.Name}' is empty");
    }
}
