# yaml-language-server: $schema=case.schema.json
# Keles's compressed-air plant (table 6.1). Try `value --synthetic`, or give the series files.
name: caes
horizon: {timeZone: Europe/Berlin, step: 8h, stages: 21, chronological: true}
scenarios: {paths: 1000, graph: k-means, nodes: 30}
fuels:
  gas: {price: 22.74, co2PerMwh: 0.2}
co2Price: 14
reservoirs:
  cavern: {max: 1000, initial: 0, maxSpill: 0}
turbines:
  turbine: {from: cavern, maxMw: 250, fuel: gas, fuelPerMwh: 1.13, commitment: {minMw: 90}}
pumps:
  compressor: {to: cavern, maxMw: 150, efficiency: 1.51515, commitment: {minMw: 70}}
zones:
  market: {price: spot}
series:
  spot: {kind: price, unit: EUR/MWh}
  wind: {kind: wind, unit: MW}
investment: {cost: 156250000, costPerYear: 2250000, rates: [0.08, 0.05, 0.1], lifetimes: [25, 20]}
variations:
  dearer-power: {zones.market.price.scale: 1.2}
  dearer-gas: {fuels.gas.price: 28}
  more-wind: {investment.windFactor: 1.5}
  grid-charges: {zones.market.gridFee: 8.5}
  reserve:
    reserves:
      up: {direction: up, turbines: [turbine], period: 4h, gateClosure: P1D, price: 2, sustainHours: 1}
      down: {direction: down, pumps: [compressor], period: 4h, gateClosure: P1D, price: 4, sustainHours: 1}
