# yaml-language-server: $schema=case.schema.json
# Case 1 of Abgottspon (2009): a Swiss storage plant sells energy and reserve, and each month is dry or wet.
# Try it: hydrodaemon plan config/abgottspon-inflow.yaml
#
# His figures (table 7.1, sections 7.2 and 8.1): the stages, the lake, the turbine, the reserve and the 5 % of the CVaR.
# Assumed: each month's inflow and price. He has them only in charts, and nothing here is read off those. They follow his
# text: 200 GWh a year, nearly all from May to October, and prices around 90 that are high from September on.
# Also assumed: offers are whole MW. His may have any size, which earns 0.05 % more and takes ten times as long.
name: abgottspon-inflow
currency: CHF
horizon:
  # May to March. The lake stands empty in April for maintenance, so water that is left over is worth nothing.
  stageHours: [720, 720, 720, 720, 720, 720, 720, 720, 720, 720, 720]
reservoirs:
  lake: {unit: GWh, max: 200, initial: 0, inflow: inflow}
turbines:
  plant: {from: lake, maxMw: 120, minMw: 24}
zones:
  market: {price: [60, 55, 60, 70, 105, 110, 115, 115, 110, 100, 90]}
reserves:
  # The largest offer is 48 MW, for which the turbine must run at 72 MW all month.
  secondary: {direction: symmetric, turbines: [plant], price: 60, minMw: 10, stepMw: 1}
risk: {alpha: 0.05}
scenarios:
  # Both nodes of a month are equally likely, whatever came before. That makes 2,048 scenarios.
  stages:
  - nodes: [{values: {inflow: 15}}, {values: {inflow: 25}}] # May
  - nodes: [{values: {inflow: 38}}, {values: {inflow: 54}}]
  - nodes: [{values: {inflow: 44}}, {values: {inflow: 62}}]
  - nodes: [{values: {inflow: 36}}, {values: {inflow: 50}}]
  - nodes: [{values: {inflow: 15}}, {values: {inflow: 27}}] # September
  - nodes: [{values: {inflow: 6}}, {values: {inflow: 12}}]
  - nodes: [{values: {inflow: 2}}, {values: {inflow: 4}}]
  - nodes: [{values: {inflow: 1}}, {values: {inflow: 2}}]
  - nodes: [{values: {inflow: 1}}, {values: {inflow: 2}}] # January
  - nodes: [{values: {inflow: 0.5}}, {values: {inflow: 1.5}}]
  - nodes: [{values: {inflow: 0.5}}, {values: {inflow: 1.5}}]
