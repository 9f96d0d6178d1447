using System.Text;
using HydroDaemon.Commands;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = StandardOutput.ReserveForResults();
return await CommandLine.RunAsync(args, output, Console.Error);
