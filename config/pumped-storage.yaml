# yaml-language-server: $schema=case.schema.json
# An invented pumped storage, which pumps at night and on weekends, and generates in the peaks of working days.
# Try it: hydrodaemon plan config/pumped-storage.yaml --synthetic --at 2025-10-20T00:00
# For a plant of your own, give the series a history, such as `file: prices.csv`.
name: pumped-storage
currency: EUR
# The first two weeks are planned day by day with their hours in order, and have a target for every midnight.
horizon: {timeZone: Europe/Zurich, step: week, stages: 6}
reservoirs:
  # The basin holds 20 hours at full load, counted in the MWh that they yield. Nothing flows in, and nothing is spilled.
  upper: {unit: MWh, max: 4000, initial: 2000, maxSpill: 0}
turbines:
  turbine: {from: upper, maxMw: 200}
pumps:
  # It draws from a lake that never runs dry, so it needs no `from`. The efficiency is that of the round trip.
  # `reverses` makes pump and turbine one machine, which cannot do both at once.
  pump: {to: upper, maxMw: 180, efficiency: 0.78, gridFee: 1, reverses: turbine}
zones:
  market: {price: spot}
series:
  spot: {kind: price, unit: EUR/MWh}
