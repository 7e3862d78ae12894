# yaml-language-server: $schema=hydro.schema.json
# A network of one loop. Put your data in place of these examples and run `hydro build`.
# Units: L/s, m and mm. Any value may carry another: 8 in, 1.2 km, 36 m3/h.
hydro: 1
project:
  name: My distribution network
  language: en
  # For the cover: location, client, author, license, date, revision

headloss: hazen-williams
criteria: {min_pressure: 15, max_static_pressure: 50, max_velocity: 3}
sizing: {method: dupuit} # or least-cost

reservoirs:
  Tank: {head: 130, elevation: 128, x: 0, y: 0} # head is the water level

network:
  defaults: {catalog: pvc-rd26, diameter: auto} # for every pipe that does not say otherwise
  nodes: # or a table: `nodes: nodes.csv`
    A: {elevation: 104, demand: 2, x: 300, y: 0}
    B: {elevation: 102, demand: 4, x: 550, y: 0}
    C: {elevation: 100, demand: 5, x: 550, y: -200}
    D: {elevation: 101, demand: 3, x: 300, y: -200}
  pipes: # without length, it comes from the coordinates
    T1: {from: Tank, to: A}
    T2: {from: A, to: B}
    T3: {from: B, to: C}
    T4: {from: A, to: D}
    T5: {from: D, to: C}

fittings:
  rules: field # counts the pieces that a fitter orders
  valves: auto # or by node: {A: [T2, T4]}
