# yaml-language-server: $schema=case.schema.json
# The regional system of Epe et al. (1.4): a year of hours on a recombining tree. Try it with `plan --synthetic`.
# The paper gives few plant data. docs/thermal.md says what is assumed.
name: epe
horizon: {timeZone: Europe/Berlin, step: 8h, stages: 1095, chronological: true}
scenarios: {paths: 1000, graph: recombining, branching: [2, 2, 2], subtrees: 3}
fuels:
  coal: {price: 7, co2PerMwh: 0.34}
  gas: {price: 20, co2PerMwh: 0.2}
co2Price: 10
thermals:
  coal:
    {maxMw: 500, cost: 2, fuel: coal, fuelPerMwh: 2.2,
     commitment: {continuous: true, minMw: 200, fuelPerHour: 120, startCost: 25000, initialMw: 500}}
  gas-large: {maxMw: 150, fuel: gas, fuelPerMwh: 2.3, commitment: {continuous: true, minMw: 30, fuelPerHour: 70, startCost: 3000}}
  gas-small: {maxMw: 60, fuel: gas, fuelPerMwh: 2.6, commitment: {continuous: true, minMw: 12, fuelPerHour: 30, startCost: 1000}}
renewables:
  offshore: {availableMw: {series: wind, scale: 17.5}}
reservoirs:
  geesthacht: {max: 600, initial: 300, endMin: 300}
  huntorf: {min: 870, max: 1450, initial: 1160, endMin: 1160}
turbines:
  geesthacht: {from: geesthacht, maxMw: 120}
  huntorf: {from: huntorf, maxMw: 290, fuel: gas, fuelPerMwh: 1.6}
pumps:
  geesthacht-pump: {to: geesthacht, maxMw: 96, efficiency: 0.68}
  huntorf-compressor: {to: huntorf, maxMw: 60, efficiency: 1.25}
zones:
  region: {demandMw: {series: load, scale: 6}, price: spot, maxSellMw: 0}
series:
  spot: {kind: price, unit: EUR/MWh}
  wind: {kind: wind, unit: MW}
  load: {kind: demand, unit: MW}
variations:
  no-storage: &none
    {turbines.geesthacht.maxMw: 0, turbines.huntorf.maxMw: 0, pumps.geesthacht-pump.maxMw: 0, pumps.huntorf-compressor.maxMw: 0}
  base: {}
  double-storage: &double
    reservoirs: {geesthacht: {max: 1200, initial: 600, endMin: 600}, huntorf: {min: 1740, max: 2900, initial: 2320, endMin: 2320}}
    turbines.geesthacht.maxMw: 240
    turbines.huntorf.maxMw: 580
    pumps.geesthacht-pump.maxMw: 192
    pumps.huntorf-compressor.maxMw: 120
  double-wind-no-storage: {<<: *none, renewables.offshore.availableMw.scale: 35}
  double-wind: {renewables.offshore.availableMw.scale: 35}
  double-wind-double-storage: {<<: *double, renewables.offshore.availableMw.scale: 35}
