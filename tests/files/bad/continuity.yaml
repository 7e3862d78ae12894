hydro: 1
reservoirs:
  R: {head: 100}
network:
  nodes:
    A: {elevation: 0, demand: 5} # !assumed-flows 2.000 L/s
  pipes:
    1: {from: R, to: A, length: 9, diameter: 100, roughness: 99, assumed_flow: 7}
