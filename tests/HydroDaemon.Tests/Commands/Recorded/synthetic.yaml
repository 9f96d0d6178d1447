# A synthetic plant for synthetic.jsonl, which brings all of its data.
# After an intended change of the plans, renew the stored output:
#   hydrodaemon replay synthetic.jsonl --case synthetic.yaml > expected.jsonl
name: synthetic
horizon: {timeZone: Europe/Zurich, step: week, stages: 4}
reservoirs:
  lake: {unit: hm3, max: 20, initial: 10, inflow: river, endValue: 110000}
turbines:
  unit: {from: lake, maxMw: 40, minMw: 8, kwhPerM3: 2}
renewables:
  park: {availableMw: wind}
zones:
  market: {price: spot, maxSellMw: 45}
reserves:
  secondary: {turbines: [unit], period: week, gateClosure: P2D, price: 14, minMw: 5, stepMw: 1}
scenarios: {paths: 200, priceStates: 2, inflowStates: 1, otherStates: 1}
series:
  spot: {kind: price, unit: EUR/MWh}
  river: {kind: inflow, unit: m3/s}
  wind: {kind: wind, unit: MW}
