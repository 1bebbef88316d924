using Giotto.Compiler.Easm;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;
using Giotto.Easm;
using Giotto.ECode;

namespace Giotto.Compiler.Tests.Easm;

[TestClass]
public sealed class RandomCodeTests
{
    private static List<SourceFile> Sources => [.. new Baseline("Listings", "Easm.case").Sources, .. new Baseline("Glue", "Easm.case").Sources.Take(1)];

    [TestMethod]
    public void CodeWithoutADiagnosticNeverFaultsOnItsStack()
    {
        string[] forms =
        [
            "nop", "emp(clk)(L#:)", "des(clk)(L#:)", "com(f)", "prd(p); cmp(L#:)", "cmp(L#:)", "jmp(L#:)", "set(0)(L#:); imp(0)", "ret", "ret", "cal(clk)(f)",
            "psh(#)", "psh(#)", "psh(L#:)", "pop", "pop", "add(-#)", "add(#)", "neq(#)",
        ];
        var (random, accepted) = (new Random(3), 0);
        for (var round = 0; round < Mutations.Rounds(1_500); round++)
        {
            var text = string.Concat(random.GetItems(forms, 5).Select((form, index) => $"L{index}: {form.Replace("#", $"{random.Next(6)}")}\n"));
            text = $"psh({random.Next(3)})\n{text}L5: pop; ret";
            if (!text.Contains("add", StringComparison.Ordinal) || round % 20 == 0)
            {
                if (EasmCompiler.Compile(new SourceFile("M.easm", text)) is { Diagnostics: [], Machine.Code: var code })
                {
                    // A predicate or a jump with several labels can keep a loop going past the verifier's budget, and triggers can multiply. Only a run can tell.
                    accepted++;
                    var fault = Machines.Trace([code], "3:p=true"[..(text.Contains("prd", StringComparison.Ordinal) ? 8 : 0)], options =>
                        options.Duration = TimeSpan.FromMilliseconds(8))
                        .Brief("");
                    var mayLoop = text.Contains("prd") || text.IndexOf("set", StringComparison.Ordinal) != text.LastIndexOf("set", StringComparison.Ordinal);
                    Assert.IsTrue(fault.Length == 0 || fault.Contains("GIO5008")
                        || (mayLoop && (fault.Contains("in no time") || fault.Contains("is full"))), $"{fault}\n{text}");
                }
            }
        }

        Assert.IsGreaterThan(30, accepted);
    }

    [TestMethod]
    public void AListingAssemblesToItsMachine()
    {
        foreach (var code in Sources.Select(source => EasmCompiler.Compile(source).Machine!.Code))
        {
            var listing = ECodeFile.Listing(code);
            Lines.AreEqual(listing, Lines.Of(ECodeFile.Listing(Machines.Assemble(true, listing)[0])));
        }
    }

    [TestMethod]
    public void MutatedSourcesGiveErrorsOrCodeThatLoads()
    {
        var (random, sources, accepted) = (new Random(4), Sources, 0);
        for (var round = 0; round < Mutations.Rounds(1_000); round++)
        {
            var file = new SourceFile("M.easm", Mutations.Mutate(sources[round % sources.Count].Text, random));
            var result = EasmCompiler.Compile(file);
            Assert.IsTrue(result.Machine is not null || result.Diagnostics.Any(item => item.Problem.IsError), file.Text);
            Assert.IsTrue(result.Diagnostics.All(item => item.Span.End <= file.Text.Length && !item.Problem.Message.Contains("Expected ,")), file.Text);
            accepted += result.Machine is { Code: var code } && EasmFile.KeyOf(EasmFile.Read(EasmFile.Write(code))) == EasmFile.KeyOf(code) ? 1 : 0;
        }

        Assert.IsGreaterThan(10, accepted);
    }

    // The checksum is made right again, so that the damage reaches the reader, the verifier and the machine.
    [TestMethod]
    public void MutatedFilesAreRefusedOrRun()
    {
        var (random, sample, ran) = (new Random(5), EasmFile.Write(EasmCompiler.Compile(Sources[0]).Machine!.Code), 0);
        for (var round = 0; round < Mutations.Rounds(1_000); round++)
        {
            var (content, file) = (sample[..^4], new ByteWriter());
            content[random.Next(content.Length)] = (byte)random.Next(round % 2 == 0 ? 6 : 256);
            Array.ForEach(content, item => file.Byte(item));
            try
            {
                var code = EasmFile.Read(file.Seal());
                Assert.StartsWith("machine", ECodeFile.Listing(code));
                Assert.DoesNotContain("GIO5001", Machines.Trace([code]).Brief(""));
                ran++;
            }
            catch (InvalidDataException)
            {
            }
        }

        Assert.IsGreaterThan(100, ran);
    }
}
