using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Adds the energy that is called from a share. It moves water and is paid, beside the schedule.</summary>
/// <remarks>Each MW of the share earns upMwh·upPrice − downMwh·downPrice.</remarks>
internal static class ReserveActivationModel
{
    public static void Add(BlockModel block, ReserveShare share)
    {
        if (share.Product.Activation is not { } activation)
        {
            return;
        }

        var upMwh = block.ValueOf(activation.UpShare) * block.Hours;
        var downMwh = block.ValueOf(activation.DownShare) * block.Hours;
        var marketPrice = block.Portfolio.Zones[share.Machine.ZoneIn(block.Portfolio)].Price ?? Parameter.Zero;
        var upPrice = block.ValueOf(activation.UpPrice ?? marketPrice);
        var downPrice = block.ValueOf(activation.DownPrice ?? marketPrice);
        var revenuePerMw = (upMwh * upPrice) - (downMwh * downPrice);
        block.Program.AddProfit(share.Column, revenuePerMw);
        RevenueModel.RecordReserve(block, share, revenuePerMw);

        if (share.Machine.IsPump)
        {
            PumpModel.AddConsumption(block, share.Machine.Index, share.Column, mwh: downMwh - upMwh);
        }
        else
        {
            TurbineModel.AddGeneration(block, share.Machine.Index, share.Column, mwh: upMwh - downMwh);
        }
    }
}
