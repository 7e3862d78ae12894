hydro: 1
# The data of this project are made up.
criteria: {min_pressure: 10}
project: {crs: WGS84}
reservoirs: {T: {head: 130, x: 480000, y: 2100000}}
network:
  defaults: {catalog: pvc-rd26, diameter: 50}
  nodes: {A: {elevation: 104, demand: 2, x: 480300, y: 2100000}}
  pipes: {T1: {from: T, to: A}}
