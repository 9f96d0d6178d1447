# Synthetic, like its files.
name: plant
horizon: {timeZone: Europe/Zurich, step: month, stages: 4}
reservoirs:
  lake: {unit: hm3, max: 100, initial: 50, inflow: river, endValue: 150000}
turbines:
  unit: {from: lake, maxMw: 120, minMw: 24, kwhPerM3: 2}
zones:
  market: {price: spot}
scenarios: {paths: 400, priceStates: 3, inflowStates: 2}
series:
  spot: {file: spot.csv, kind: price, unit: EUR/MWh}
  river: {file: river.csv, kind: inflow, unit: m3/s}
  wind: {file: wind.csv, kind: wind, unit: MW}
reserves:
  secondary: {turbines: [unit], period: month, gateClosure: P7D, price: {default: 0, ranges: [{from: 11-01, to: 11-30, value: 300}]}, minMw: 10, stepMw: 1}
