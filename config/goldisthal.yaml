# yaml-language-server: $schema=case.schema.json
# The pumped storage Goldisthal, as in Keles's table 6.5. Try `value --synthetic`, or give the series a file.
name: goldisthal
horizon: {timeZone: Europe/Berlin, step: day, stages: 14, chronological: true}
scenarios: {paths: 1000, graph: k-means, nodes: 30}
reservoirs:
  basin: {max: 8885, initial: 0, maxSpill: 0}
turbines:
  turbine: {from: basin, maxMw: 1060}
pumps:
  pump: {to: basin, maxMw: 1060, efficiency: 0.8, reverses: turbine}
zones:
  market: {price: spot}
series:
  spot: {kind: price, unit: EUR/MWh}
investment: {cost: 620100000, costPerYear: 4770000, lifetimes: [25, 50]}
