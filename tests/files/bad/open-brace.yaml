hydro: 1
reservoirs:
  R: {head: 100 # !yaml-syntax R: {head: 100
network:
  nodes: {}
