# yaml-language-server: $schema=case.schema.json
# An invented system of Nowak's kind: units that are on or off and a pumped storage serve a day's uncertain demand, with spinning reserve.
# Try `plan --method lagrange` and `plan --method extensive`.
horizon: {stageHours: [8, 8, 8], blocks: [0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 0.125], chronological: true}
thermals:
  lignite:
    maxMw: 500
    cost: 18
    costSteps: [{aboveMw: 400, extraCost: 3}]
    commitment: {minMw: 250, costPerHour: 1200, minUpHours: 8, minDownHours: 8, startCost: 40000, initialMw: 400}
  coal:
    maxMw: 300
    cost: 30
    costSteps: [{aboveMw: 200, extraCost: 2}, {aboveMw: 260, extraCost: 6}]
    commitment:
      {minMw: 110, costPerHour: 800, minUpHours: 5, minDownHours: 3, initialHours: 2, startCost: [{cost: 6000}, {afterHours: 8, cost: 11000}]}
  combined-cycle: {maxMw: 200, cost: 45, commitment: {minMw: 80, costPerHour: 500, minUpHours: 3, minDownHours: 2, startCost: 4000}}
  gas-turbine: {maxMw: 100, cost: 75, commitment: {minMw: 20, costPerHour: 300, startCost: 600}}
  oil: {maxMw: 60, cost: 120, commitment: {minMw: 10, costPerHour: 150, startCost: 300}}
reservoirs:
  basin: {max: 900, initial: 400, endMin: 400}
turbines:
  turbine: {from: basin, maxMw: 150}
pumps:
  pump: {to: basin, maxMw: 140, efficiency: 0.75}
zones:
  grid: {demandMw: load, spinningReserveMw: 50}
scenarios:
  stages:
  - nodes:
    - values: {load: [470, 440, 420, 420, 450, 540, 700, 830]}
  - nodes:
    - values: {load: [860, 880, 900, 910, 880, 850, 820, 810]}
    - values: {load: [900, 960, 1010, 1040, 1020, 980, 950, 940]}
  - nodes:
    - {parent: 0, values: {load: [820, 880, 900, 860, 780, 690, 600, 520]}}
    - {parent: 0, values: {load: [860, 960, 1000, 950, 860, 750, 640, 550]}}
    - {parent: 1, values: {load: [940, 990, 1010, 960, 870, 760, 650, 560]}}
    - {parent: 1, values: {load: [990, 1100, 1150, 1090, 970, 840, 710, 600]}}
