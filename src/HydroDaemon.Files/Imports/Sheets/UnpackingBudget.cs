using HydroDaemon.Planning;

namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>Counts what comes out of one file, through all its archives and workbooks, and refuses too much.</summary>
/// <param name="file">The name by which messages call the file.</param>
/// <param name="packedBytes">The size of the file itself.</param>
internal sealed class UnpackingBudget(string file, long packedBytes)
{
    // An archive may state sizes that overflow a whole number when they are added up.
    private double unpackedBytes;

    public void Spend(double bytes)
    {
        unpackedBytes += bytes;
        if (unpackedBytes > DataFileReader.MaxBytes)
        {
            throw DataFileReader.CreateTooLargeError(file);
        }

        if (unpackedBytes > Math.Max(FileLimits.HarmlessUnpackedBytes, FileLimits.MaxGrowth * packedBytes))
        {
            throw new InputException(
                $"{file}: it unpacks to more than {FileLimits.MaxGrowth} times its size, which is the limit above "
                    + $"{FileLimits.HarmlessUnpackedBytes / FileLimits.BytesPerMegabyte} MB. Save the table alone, as CSV."
            );
        }
    }
}
