hydro: 1
network: # !no-source
  nodes: {A: {elevation: 0}, B: {elevation: 0}}
  pipes:
    1: {from: A, to: B, length: 9, diameter: 100} # !no-roughness
