# yaml-language-server: $schema=case.schema.json
# An invented plant in the market of Abgottspon's thesis: a month of symmetric reserve from 10 MW, paid as bid up to a cap.
# Try it: hydrodaemon bid config/bid-monthly.yaml --synthetic --at 2025-10-20T12:00 --out bid
# For a plant of your own, give each series a `file`, and check the rules against your grid operator's.
name: bid-monthly
currency: CHF
horizon: {timeZone: Europe/Zurich, step: month, stages: 18}
reservoirs:
  lake: {unit: hm3, max: 100, initial: 88, inflow: river}
turbines:
  plant: {from: lake, maxMw: 120, minMw: 24, kwhPerM3: 2}
zones:
  market: {price: spot}
reserves:
  secondary:
    direction: symmetric
    turbines: [plant]
    period: month
    gateClosure: P7D
    price: secondary
    minMw: 10
    stepMw: 1
    bid: {pricing: pay-as-bid, priceCap: 60}
series:
  spot: {kind: price, unit: EUR/MWh}
  river: {kind: inflow, unit: m3/s}
  secondary: {kind: reserve-price, unit: CHF/MW/h}
exchangeRates: {EUR: 0.95}
