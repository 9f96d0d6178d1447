# A synthetic valley: a lake with head and a reversible machine, a basin six hours downstream, and shared reserve.
name: valley
horizon: {stageHours: [168, 168, 168], blocks: [0.3, 0.7]}
reservoirs:
  lake:
    unit: hm3
    levelCurve: [{m: 2200, content: 0}, {m: 2260, content: 40}, {m: 2300, content: 100}]
    minM: 2210
    maxM: 2300
    initialM: 2270
    trajectory: 50
    floodRoom: 5
    maxFallPerDay: 1.5
    inflow: melt
    autoregression: {coefficient: 0.4, lastInflow: 4}
    spillTo: basin
    endValue: 140000
  basin: {unit: hm3, max: 4, initial: 2, minOutflow: 0.5, endValue: 30000}
turbines:
  upper:
    from: lake
    to: basin
    maxMw: 150
    minMw: 30
    kwhPerM3: 2
    efficiencyCurve: [{mw: 30, efficiency: 0.85}, {mw: 110, efficiency: 1}, {mw: 150, efficiency: 0.96}]
    head: {nominalM: 850, tailwaterM: 1430}
    travelHours: 6
  lower: {from: basin, maxMw: 40, minMw: 6, kwhPerM3: 0.5}
pumps:
  lift: {from: basin, to: lake, maxMw: 90, kwhPerM3: 2.6, gridFee: 2, reverses: upper}
gates:
  bypass: {from: lake, to: basin, maxFlow: 5, travelHours: 10}
zones:
  market: {price: spot}
  town: {demandMw: 8, unservedCost: 3000}
lines:
  feeder: {from: market, to: town, maxMw: 20, cost: 3, loss: 0.03}
contracts:
  railway: {mw: 15, price: 65}
reserves:
  up: {direction: up, turbines: [upper, lower], price: 12, minMw: 5, stepMw: 5, maxMw: 60, sustainHours: 4, activation: {up: 0.05, upPrice: 120}}
scenarios:
  stages:
  - nodes: [{values: {melt: 3, spot: [85, 45]}}]
  - nodes: [{values: {melt: 1, spot: [110, 60]}}, {values: {melt: 6, spot: [70, 30]}}]
  - nodes: [{values: {melt: 1, spot: [120, 60]}}, {values: {melt: 6, spot: [65, 25]}}]
