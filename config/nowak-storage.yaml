# yaml-language-server: $schema=case.schema.json
# An invented case for Nowak's descent method: one pumped storage, an open market, and a tree of prices for one day.
# Try it: hydrodaemon plan config/nowak-storage.yaml --method descent
# `--method extensive` solves the same tree as a linear program, and finds the same profit.
name: nowak-storage
currency: EUR
# Three stages of four two-hour blocks. The blocks are in the order of time, so the basin keeps its limits after each.
horizon: {stageHours: [8, 8, 8], blocks: [0.25, 0.25, 0.25, 0.25], chronological: true}
reservoirs:
  # The day must end with as much as it began with.
  basin: {unit: MWh, max: 900, initial: 300, endMin: 300}
turbines:
  turbine: {from: basin, maxMw: 150}
pumps:
  pump: {to: basin, maxMw: 140, efficiency: 0.75}
zones:
  market: {price: spot}
scenarios:
  # A node has a price for each block. `parent` is the node of the stage before that it follows, counted from 0.
  stages:
  - nodes:
    - values: {spot: [55, 45, 50, 90]} # The night is known.
  - nodes:
    - {probability: 0.6, values: {spot: [85, 35, 10, 30]}} # The day is sunny,
    - {probability: 0.4, values: {spot: [120, 105, 95, 100]}} # or dull.
  - nodes:
    - {parent: 0, values: {spot: [70, 100, 80, 55]}} # After either, the evening is windy or calm.
    - {parent: 0, values: {spot: [95, 160, 125, 85]}}
    - {parent: 1, values: {spot: [95, 110, 85, 60]}}
    - {parent: 1, values: {spot: [140, 210, 150, 100]}}
