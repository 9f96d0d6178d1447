using System.Text;
using HydroDaemon.Commands;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = StandardOutput.ReserveForResults();

// Each command is a class in Commands. Those that need the daemon get it from Commands/Composition/DaemonHost.
var exitCode = await CommandLine.RunAsync(args, output, Console.Error);

// Returning would wait for every thread, also for one that hangs on a frozen database.
Environment.Exit(exitCode);
