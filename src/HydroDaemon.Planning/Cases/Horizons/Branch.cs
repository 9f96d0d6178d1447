namespace HydroDaemon.Planning.Cases.Horizons;

/// <summary>A branch leads from a node of the scenario graph to one of its successors.</summary>
/// <param name="Node">The index of the successor among the nodes of its stage.</param>
/// <param name="Probability">The probability of the successor, given the node before it.</param>
internal readonly record struct Branch(int Node, double Probability);
