hydro: 1
# The data of this project are made up.
criteria: {min_pressure: 10}
reservoirs: {T: {head: 130, x: 50, y: 20}}
network:
  defaults: {catalog: pvc-rd26, diameter: 50}
  nodes: {A: {elevation: 104, demand: 2, x: 51.5, y: 20.5}}
  pipes: {T1: {from: T, to: A}}
