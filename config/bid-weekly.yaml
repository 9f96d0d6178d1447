# yaml-language-server: $schema=case.schema.json
# An invented plant that bids as in Switzerland: weeks of aFRR, up and down apart, closing on the Tuesday before.
# Try it: hydrodaemon bid config/bid-weekly.yaml --synthetic --at 2025-10-20T12:00 --out bid
# For a plant of your own, give each series a `file`, and check the rules against your grid operator's.
name: bid-weekly
currency: CHF
horizon: {timeZone: Europe/Zurich, step: week, stages: 60}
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
    period: week
    gateClosure: {daysBefore: 6, at: "13:00"}
    price: afrr-up
    minMw: 5
    stepMw: 1
    bid: {pricing: pay-as-bid, process: afrr, area: 10YCH-SWISSGRIDZ, approval: true}
  down:
    direction: down
    turbines: [plant]
    period: week
    gateClosure: {daysBefore: 6, at: "13:00"}
    price: afrr-down
    minMw: 5
    stepMw: 1
    bid: {pricing: pay-as-bid, process: afrr, area: 10YCH-SWISSGRIDZ, approval: true}
series:
  spot: {kind: price, unit: EUR/MWh}
  river: {kind: inflow, unit: m3/s}
  afrr-up: {kind: reserve-price, unit: CHF/MW/h}
  afrr-down: {kind: reserve-price, unit: CHF/MW/h}
exchangeRates: {EUR: 0.95}
