namespace Retry;

public partial class Client
{
    public static void NextQuestion(ref int question, ref int tries) => (question, tries) = (question + 1, 0);

    public static void CountTry(ref int tries) => tries++;

    public static bool MayRetry(int tries) => tries < 3;

    public static void ReportAnswer(int question, int answer, int tries, ref string status) => status = $"{question} squared is {answer} (try {tries})";

    public static void ReportFailure(int question, ref string status) => status = $"{question} got no answer";

    private static void Show(string status) => Console.Write(status.Length > 0 ? status + Environment.NewLine : "");
}
