using System.Runtime.InteropServices;
using System.Text;
using HydroDaemon.Commands;

// HiGHS now and then prints to the process's standard output, whatever it is told. The console keeps its own copy of
// that descriptor, so pointing the original at standard error keeps results clean.
Console.OutputEncoding = new UTF8Encoding(false);
var output = Console.Out;
if (!OperatingSystem.IsWindows())
{
    _ = Duplicate(2, 1);
}

return await CommandLine.RunAsync(args, output, Console.Error);

[DllImport("libc", EntryPoint = "dup2")]
static extern int Duplicate(int from, int onto);
