# yaml-language-server: $schema=case.schema.json
# An invented Alpine plant: a live case, whose scenarios come from data. `demo` feeds it synthetic series.
# For a plant of your own, give each series a history, such as `file: prices.csv`.
name: demo
currency: EUR
horizon: {timeZone: Europe/Zurich, step: month, stages: 18}
reservoirs:
  lake: {unit: hm3, max: 100, initial: 88, inflow: river}
turbines:
  plant: {from: lake, maxMw: 120, minMw: 24, kwhPerM3: 2}
renewables:
  park: {availableMw: wind}
zones:
  market: {price: spot, maxSellMw: 130}
reserves:
  secondary: {direction: symmetric, turbines: [plant], period: month, gateClosure: P7D, price: 38, minMw: 10, stepMw: 1}
series:
  spot: {kind: price, unit: EUR/MWh}
  river: {kind: inflow, unit: m3/s}
  wind: {kind: wind, unit: MW}
