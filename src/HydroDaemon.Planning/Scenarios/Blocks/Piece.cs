namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>A piece is a part of a stage in which no outage, award or dated value changes, cut into blocks.</summary>
/// <param name="Courses">
/// By course, series and block, the values before a node's multiplier is applied. The nodes take the courses in turn.
/// </param>
internal sealed record Piece(Block[] Blocks, double[][][] Courses)
{
    /// <summary>By series and block, the values of one node.</summary>
    public double[][] CourseOf(int node) => Courses[node % Courses.Length];
}
