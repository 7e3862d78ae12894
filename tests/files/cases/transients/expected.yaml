# The heads that TSNet 0.3.1 gives on the same grid, with steady friction (benchmarks/transients.py).
# The tolerance is 3 % of its greatest surge.
line.yaml:
  values:
    transients.cierre.nodes.A.max_head: [242.08, 4.5]
    transients.cierre.nodes.A.min_head: [52.93, 4.5]
    transients.cierre.nodes.U.max_head: [289.84, 4.5]
    transients.cierre.nodes.U.min_head: [-3.42, 4.5]
    transients.cierre.nodes.D.max_head: [157.51, 4.5]
    transients.cierre.nodes.D.min_head: [82.43, 4.5]
branched.yaml:
  values:
    transients.cierre.nodes.A.max_head: [227.64, 4.9]
    transients.cierre.nodes.A.min_head: [81.25, 4.9]
    transients.cierre.nodes.E.max_head: [313.28, 4.9]
    transients.cierre.nodes.E.min_head: [22.22, 4.9]
    transients.cierre.nodes.U.max_head: [289.91, 4.9]
    transients.cierre.nodes.U.min_head: [-12.38, 4.9]
looped.yaml:
  values:
    transients.cierre.nodes.B.max_head: [250.76, 4.6]
    transients.cierre.nodes.B.min_head: [57.76, 4.6]
    transients.cierre.nodes.C.max_head: [250.26, 4.6]
    transients.cierre.nodes.C.min_head: [37.74, 4.6]
    transients.cierre.nodes.E.max_head: [280.02, 4.6]
    transients.cierre.nodes.E.min_head: [26.36, 4.6]
    transients.cierre.nodes.U.max_head: [299.48, 4.6]
    transients.cierre.nodes.U.min_head: [1.46, 4.6]
