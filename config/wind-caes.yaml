# yaml-language-server: $schema=case.schema.json
# Keles's wind park of 100 MW behind one connection with his compressed-air plant (6.3), and his policies. Try `value --synthetic`.
name: wind-caes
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
renewables:
  park: {availableMw: {series: wind, scale: 2.5}, cost: 3.4}
zones:
  market: {price: spot}
series:
  spot: {kind: price, unit: EUR/MWh}
  wind: {kind: wind, unit: MW}
investment:
  cost: 280950000
  costPerYear: 2250000
  lifetimes: [20, 25]
  support: {kind: premium, tariff: 94.1, managementPremium: 12, years: 10.5}
variations:
  fixed-tariff: {investment.support.kind: tariff}
  flexibility-premium: {investment.support.flexibilityPremium: 15}
  grid-charges: {zones.market.gridFee: 8.5}
  both: {investment.support.flexibilityPremium: 15, zones.market.gridFee: 8.5}
