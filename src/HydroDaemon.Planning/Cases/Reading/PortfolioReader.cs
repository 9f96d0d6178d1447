using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reading.Assets;
using NodaTime;

namespace HydroDaemon.Planning.Cases.Reading;

/// <summary>Reads all assets of a case, kind by kind, and makes the checks that span several of them.</summary>
internal sealed class PortfolioReader(CaseSection root, HorizonSettings horizon)
{
    /// <summary>The sections whose items an outage can name.</summary>
    private static readonly string[] MachineSections = ["turbines", "pumps", "thermals", "renewables", "lines"];

    private readonly AssetFieldReader fields = new(root, horizon);

    public Portfolio Read()
    {
        var zonesField = root.GetRequired("zones", "a case needs a zone with a price or a demand");
        var waterways = new WaterwayNetwork(root.EntriesOf("reservoirs"));
        var fuelReader = new FuelReader(root, fields);
        var generatorReader = new GeneratorReader(fields, fuelReader);
        var gridReader = new GridReader(fields);

        var reservoirs = ReadEach("reservoirs", new ReservoirReader(fields, waterways).Read);
        var turbines = ReadEach("turbines", new TurbineReader(fields, fuelReader, waterways, reservoirs).Read);
        var pumps = ReadEach("pumps", new PumpReader(fields, waterways, turbines).Read);
        var thermals = ReadEach("thermals", generatorReader.ReadThermal);
        var renewables = ReadEach("renewables", generatorReader.ReadRenewable);
        var zones = ReadEach("zones", gridReader.ReadZone);
        if (zones.Count == 0)
        {
            throw zonesField.CreateError("a case needs at least one zone.");
        }

        var lines = ReadEach("lines", gridReader.ReadLine);
        var reserves = ReadEach("reserves", new ReserveReader(fields).Read);
        var gates = ReadEach("gates", new GateReader(fields, waterways).Read);
        var contracts = ReadEach("contracts", gridReader.ReadContract);

        waterways.RejectCycles();
        fuelReader.RejectUnknownFields();
        if (horizon is LiveHorizon)
        {
            RejectSharedMachineNames();
        }

        var portfolio = new Portfolio(reservoirs, turbines, pumps, [.. thermals, .. renewables], zones, lines, reserves)
        {
            Gates = gates,
            Contracts = contracts,
        };
        var maintenance = root.ItemsOf("maintenance").ConvertAll(item => ReadMaintenance(item, portfolio));
        var penaltyPrices = PenaltyReader.Read(root, horizon, portfolio);
        return portfolio with { Maintenance = maintenance, PenaltyPrices = penaltyPrices };
    }

    private List<T> ReadEach<T>(string section, Converter<CaseField, T> readAsset) =>
        root.EntriesOf(section).ConvertAll(readAsset);

    private void RejectSharedMachineNames()
    {
        var machinesByName = MachineSections.SelectMany(root.EntriesOf).GroupBy(machine => machine.Name);
        var namesakes = machinesByName.FirstOrDefault(machines => machines.Count() > 1);
        if (namesakes is not null)
        {
            var last = namesakes.Last();
            throw last.CreateError(
                $"another machine is also called '{last.Name}', so an outage could not tell them apart."
            );
        }
    }

    private Maintenance ReadMaintenance(CaseField field, Portfolio portfolio)
    {
        var section = field.AsSection("machine", "from", "to", "availableMw");
        if (horizon is not LiveHorizon live)
        {
            throw field.CreateError("an explicit case has no calendar. Give the machine's maxMw by stage.");
        }

        var machineField = section.GetRequired("machine");
        var from = section.GetRequired("from").AsInstant(live.TimeZone, endOfDay: false);
        var to = section.GetRequired("to").AsInstant(live.TimeZone, endOfDay: true);
        var machineNames = portfolio.MachineNames.ToList();
        var machine = machineNames[machineField.AsIndexIn(machineNames, "machine")];
        if (to <= from)
        {
            throw section.GetRequired("to").CreateError("must come after 'from'.");
        }

        var availableMw = section["availableMw"]?.AsNonNegative() ?? 0;
        return new Maintenance(machine, new Interval(from, to), availableMw);
    }
}
