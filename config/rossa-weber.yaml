# yaml-language-server: $schema=case.schema.json
# A German day in half-hours, and Rossa-Weber's six scenarios (5.6) as its variations. Run them with `sweep`.
# She gives her curves only as figures: these are synthetic, with her daily totals. docs/thermal.md compares the results.
horizon:
  stageHours:
    [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5,
     0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5]
fuels:
  uranium: {price: 2.5}
  lignite: {price: 4, co2PerMwh: 0.4}
  coal: {price: 10, co2PerMwh: 0.372}
  gas: {price: 22, co2PerMwh: 0.2}
co2Price: 0
thermals:
  nuclear: {maxMw: 8000, fuel: uranium, fuelPerMwh: 3, fullCost: 39}
  lignite: {maxMw: 10000, fuel: lignite, fuelPerMwh: 3, fullCost: 35}
  coal: {maxMw: 14000, fuel: coal, fuelPerMwh: 2.5, fullCost: 48}
  gas: {maxMw: 25000, fuel: gas, fuelPerMwh: 2.1, fullCost: 52}
renewables:
  hydro: {availableMw: 3200, fullCost: 46}
  biomass: {availableMw: 2900, fullCost: 92}
  solar: {availableMw: 0, fullCost: 130}
  wind:
    zone: coast
    fullCost: 82
    availableMw:
      [2540, 2480, 2420, 2390, 2360, 2350, 2350, 2360, 2390, 2420, 2480, 2540, 2610, 2690, 2780, 2870, 2970, 3070, 3180, 3280, 3380,
       3470, 3560, 3640, 3710, 3770, 3830, 3860, 3890, 3900, 3900, 3890, 3860, 3830, 3770, 3710, 3640, 3560, 3470, 3380, 3280, 3180,
       3070, 2970, 2870, 2780, 2690, 2610]
zones:
  inland:
    demandMw:
      [38630, 36900, 35380, 34160, 33310, 32860, 32860, 33300, 34190, 35470, 37100, 39010, 41110, 43310, 45520, 47650, 49610, 51330,
       52780, 53900, 54690, 55160, 55320, 55230, 54930, 54480, 53940, 53390, 52860, 52420, 52080, 51860, 51760, 51770, 51840, 51940,
       52000, 51980, 51820, 51470, 50890, 50050, 48950, 47600, 46020, 44270, 42400, 40490]
  coast: {}
lines:
  grid: {from: coast, to: inland, maxMw: 30000}
variations:
  1-normal: {}
  2-strong-wind: &strong
    renewables.wind.availableMw:
      [24920, 24860, 24860, 24920, 25030, 25210, 25440, 25720, 26040, 26400, 26800, 27220, 27670, 28120, 28580, 29000, 29000, 29000,
       29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000, 29000,
       29000, 28580, 28120, 27670, 27220, 26800, 26400, 26040, 25720, 25440, 25210, 25030]
  3-no-nuclear: {<<: *strong, thermals.nuclear.maxMw: 0}
  4-changing-wind: &changing
    thermals.nuclear.maxMw: 0
    renewables.wind.availableMw:
      [14150, 17150, 20280, 23290, 25920, 27970, 29000, 29000, 29000, 27970, 25920, 23290, 20280, 17150, 14150, 11520, 9470, 8170, 7720,
       8170, 9470, 11520, 14150, 17150, 20280, 23290, 25920, 27970, 29000, 29000, 29000, 27970, 25920, 23290, 20280, 17150, 14150, 11520,
       9470, 8170, 7720, 8170, 9470, 11520, 14150, 17150, 20280, 23290]
  5-bottleneck: {<<: *changing, lines.grid.maxMw: 23100}
  6-solar:
    <<: *changing
    renewables.solar.availableMw:
      [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 40, 360, 960, 1830, 2880, 4060, 5280, 6450, 7510, 8370, 8980, 9290, 9290, 8980, 8370,
       7510, 6450, 5280, 4060, 2880, 1830, 960, 360, 40, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
