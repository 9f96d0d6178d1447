# yaml-language-server: $schema=case.schema.json
# An invented Nordic lake, whose concession has a filling rule: in summer, it must fill before the plant may run.
# Try it: hydrodaemon plan config/nordic-lake.yaml --synthetic --at 2025-04-14T00:00
# What the rule costs: hydrodaemon sweep config/nordic-lake.yaml --synthetic --at 2025-04-14T00:00
# For a plant of your own, give each series a history, such as `file: prices.csv`, and drop the two scales.
name: nordic-lake
currency: EUR
horizon: {timeZone: Europe/Oslo, step: week, stages: 60}
reservoirs:
  lake:
    unit: hm3
    max: 400
    initial: 120
    inflow: {series: river, scale: 5}
    # Water leaves over the dam only when the lake is full.
    spillway: crest
    # The river below the dam always gets these m³/s, and more in summer.
    minSpill: {default: 0.5, ranges: [{from: 05-01, to: 09-30, value: 2}]}
    # From June to August, nothing but that flow is released while the lake holds less than 300 hm³.
    # Unlike a `min`, the rule is kept in a dry year too, as long as the turbine stands still.
    fillingRule:
      level: {default: 0, ranges: [{from: 06-01, to: 08-31, value: 300}]}
      release: none
turbines:
  plant: {from: lake, maxMw: 130, kwhPerM3: 1}
zones:
  market: {price: {series: spot, scale: 0.6}}
series:
  spot: {kind: price, unit: EUR/MWh}
  river: {kind: inflow, unit: m3/s}
variations:
  with-rule: {}
  inflow-may-pass: {reservoirs.lake.fillingRule.release: inflow}
  without-rule: {reservoirs.lake.fillingRule.level: 0}
