namespace HydroDaemon.Planning.Plans;

/// <summary>A stage offer is the reserve of one product that is held in a stage.</summary>
public sealed record StageOffer
{
    internal StageOffer(string product, int stage, double mw)
    {
        Product = product;
        Stage = stage;
        Mw = mw;
    }

    /// <summary>The product's name.</summary>
    public string Product { get; }

    /// <summary>The stage's number, from 0.</summary>
    public int Stage { get; }

    /// <summary>The mean over the stage's hours. After the next offer, it is also a mean over the scenarios.</summary>
    public double Mw { get; }
}
