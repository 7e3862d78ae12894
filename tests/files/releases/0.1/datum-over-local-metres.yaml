hydro: 1
# The data of this project are made up.
criteria: {min_pressure: 10}
project: {crs: WGS84}
reservoirs: {T: {head: 130, x: 0, y: 0}}
network:
  defaults: {catalog: pvc-rd26, diameter: 50}
  nodes: {A: {elevation: 104, demand: 2, x: 120, y: 50}}
  pipes: {T1: {from: T, to: A}}
