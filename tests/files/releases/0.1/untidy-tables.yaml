hydro: 1
# The data of this project are made up.
criteria: {min_pressure: 10}
reservoirs: {T: {head: 130}}
network:
  defaults: {catalog: pvc-rd26}
  nodes: untidy-nodes.csv
  pipes: untidy-pipes.csv
