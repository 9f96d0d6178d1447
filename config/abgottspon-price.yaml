# yaml-language-server: $schema=case.schema.json
# Case 2 of Abgottspon (2009): the plant of abgottspon-inflow.yaml has its mean inflow, and each month is cheap or dear.
# Try it: hydrodaemon plan config/abgottspon-price.yaml
# His study of the reserve price: hydrodaemon sweep config/abgottspon-price.yaml --set reserves.secondary.price=30,60
#
# His figures (table 7.1, sections 7.2, 7.4 and 8.1): the stages, the lake, the turbine, the reserve, both prices and the interest.
# Assumed: each month's inflow. He has it only in a chart, and nothing here is read off that. It follows his text:
# 200 GWh a year, nearly all from May to October. Also assumed: offers are whole MW, where his may have any size.
name: abgottspon-price
currency: CHF
horizon:
  # May to March. The lake stands empty in April for maintenance, so water that is left over is worth nothing.
  stageHours: [720, 720, 720, 720, 720, 720, 720, 720, 720, 720, 720]
  discount: 0.99876 # For one month, at 1.5 % a year.
reservoirs:
  lake: {unit: GWh, max: 200, initial: 0, inflow: [20, 46, 53, 43, 21, 9, 3, 1.5, 1.5, 1, 1]}
turbines:
  plant: {from: lake, maxMw: 120, minMw: 24}
zones:
  market: {price: spot}
reserves:
  # An offer is made before the month's price is known, and makes the turbine run even if that price is low.
  secondary: {direction: symmetric, turbines: [plant], price: 60, minMw: 10, stepMw: 1}
risk: {alpha: 0.05}
scenarios:
  # Every month has the same two prices, equally likely whatever came before. That makes 2,048 scenarios.
  stages:
  - &month {nodes: [{values: {spot: 45}}, {values: {spot: 150}}]}
  - *month
  - *month
  - *month
  - *month
  - *month
  - *month
  - *month
  - *month
  - *month
  - *month
