hydro: 1
reservoirs:
  R: {head: 100}
tanks:
  T: {elevation: 0, level: 9, max_level: 3, diameter: 4} # !tank-levels
network:
  defaults: {length: 10, diameter: 100, material: pvc}
  nodes:
    R: {elevation: 0} # !repeated-id line 3
    Plaza: {elevation: 0}
    B: {elevation: 0, x: 4} # !missing-key `y`
  pipes:
    1: {from: R, to: plaza} # !unknown-id Did you mean `Plaza`?
    2: {from: B, to: B} # !link-to-itself
    3: {from: R, to: B, diameter: auto} # !auto-without-catalog
    4: {from: R, to: B, catalog: pvc-rd25} # !unknown-id catalogue
    5: {from: R, to: B, material: oro} # !unknown-id material
    6: {from: R, to: B, minor_losses: {bend-91: 1}} # !unknown-id bend-90
    7: {from: R, to: B, profile: [[0, 0], [0, 1]]} # !profile-order
pumps:
  P: {from: R, to: B, flow: 3, power: 2} # !pump-kind
  Q: {from: R, to: B, curve: [[0, 10], [5, 12]]} # !bad-curve
fittings:
  valves: {Plaza: [7]} # !pipe-not-at-node
scenarios:
  fire: {closed: [99]} # !unknown-id `99`
