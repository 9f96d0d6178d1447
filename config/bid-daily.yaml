# yaml-language-server: $schema=case.schema.json
# An invented plant that bids as in Germany: four-hour blocks of aFRR, up and down apart, closing at 9:00 on the day before.
# Try it: hydrodaemon bid config/bid-daily.yaml --synthetic --at 2025-10-20T12:00 --out bid
# For a plant of your own, give each series a `file`, and check the rules against your grid operator's.
name: bid-daily
currency: EUR
horizon: {timeZone: Europe/Berlin, step: month, stages: 18}
reservoirs:
  lake: {unit: hm3, max: 100, initial: 88, inflow: river}
turbines:
  plant: {from: lake, maxMw: 120, minMw: 24, kwhPerM3: 2}
zones:
  market: {price: spot}
reserves:
  up:
    direction: up
    turbines: [plant]
    period: 4h
    gateClosure: {daysBefore: 1, at: "09:00"}
    price: afrr-up
    minMw: 1
    stepMw: 1
    bid: {pricing: pay-as-bid, process: afrr, maxSteps: 4}
  down:
    direction: down
    turbines: [plant]
    period: 4h
    gateClosure: {daysBefore: 1, at: "09:00"}
    price: afrr-down
    minMw: 1
    stepMw: 1
    bid: {pricing: pay-as-bid, process: afrr, maxSteps: 4}
series:
  spot: {kind: price, unit: EUR/MWh}
  river: {kind: inflow, unit: m3/s}
  afrr-up: {kind: reserve-price, unit: EUR/MW/h}
  afrr-down: {kind: reserve-price, unit: EUR/MW/h}
