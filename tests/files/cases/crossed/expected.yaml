hollow-lower-tank.yaml:
  why: At rest the inlet is shut, so the hollow holds 200 - 99.5 = 100.5 m, over the class of 100 m.
  exit: 1
  has: [pipe-class]
  lacks: [profile-pressure]
  values:
    envelope.pipes.P.static_pressure: [100.5, 0.01]
hollow-overflow-tank.yaml:
  why: The inlet never shuts, so at rest the hollow holds 200 - 47 x 1100/2100 - 99.5 = 75.88 m, under the class of 100
    m.
  exit: 0
  lacks: [pipe-class]
  values:
    envelope.pipes.P.static_pressure: [75.881, 0.1]
prv-zone-check-tank.yaml:
  why: 'The valve holds a head of 130 m, but the full tank reaches C through its check valve: 140.3 - 80 = 60.3 m, over
    60 m.'
  exit: 1
  has: [max-static-pressure]
  lacks: [min-pressure]
  values:
    envelope.nodes.C.static_pressure: [60.3, 0.01]
    envelope.nodes.B.static_pressure: [40.3, 0.01]
    envelope.nodes.A.static_pressure: [55, 0.01]
boosters-hollow-fails.yaml:
  why: At rest the full tank and both shut-off heads give 104 + 40 + 40 x 1.1² = 192.4 m. The hollow at 92.1 m holds 100.3
    m against a class of 100 m.
  exit: 1
  has: [pipe-class]
  values:
    envelope.pipes.P2.static_pressure: [100.3, 0.02]
    envelope.nodes.E.static_pressure: [62.4, 0.02]
boosters-hollow-passes.yaml:
  why: At rest the full tank and both shut-off heads give 104 + 40 + 40 x 1.1² = 192.4 m. The hollow at 92.7 m holds 99.7
    m against a class of 100 m.
  exit: 0
  lacks: [pipe-class]
  values:
    envelope.pipes.P2.static_pressure: [99.7, 0.02]
    envelope.nodes.E.static_pressure: [62.4, 0.02]
en-route-crest.yaml:
  why: With 8 L/s drawn evenly the head at mid-pipe is 94.48 m. The served crest at 84.7 m has 9.78 m, under 10 m, though
    both ends pass.
  exit: 1
  has: [min-pressure]
  values:
    envelope.pipes.P2.min_pressure: [9.783, 0.03]
fire-crest-vacuum.yaml:
  why: In the fire 18 L/s leave a head of 95.89 m at the crest of 96.1 m, a vacuum of 0.21 m. The hydrant keeps 32.47 m.
  exit: 1
  lacks: [min-pressure]
  values:
    envelope.pipes.P2.min_pressure: [-0.207, 0.03]
    envelope.nodes.B.min_pressure: [32.47, 0.03]
outage-opens-prv.yaml:
  why: Without P1 the valve stands open and C has 100 - 23.26 - 66.9 = 9.84 m. The outage minimum of 10 m replaces its own
    of 5 m.
  exit: 1
  has: [outage-pressure]
  lacks: [min-pressure]
  values:
    envelope.nodes.C.min_pressure: [9.844, 0.03]
supply-window-short.yaml:
  why: The peak day is 6 L/s, so 12 hours of supply need 12 L/s. The tank starts full, and even to its floor 22.75 m of fall
    carry only 11.85 L/s.
  exit: 1
  has: [supply-short]
  values:
    envelope.nodes.A.min_pressure: [32.052, 0.02]
supply-window-enough.yaml:
  why: The peak day is 6 L/s, so 12 hours of supply need 12 L/s. The tank starts full, and 23.83 m of fall carry 12.15 L/s
    when it takes water.
  exit: 0
  lacks: [supply-short]
  values:
    envelope.nodes.A.min_pressure: [32.052, 0.02]
available-head-window.yaml:
  why: The main must bring 6 x 24/12 = 12 L/s and 100 mm carries 11.85 L/s, so it takes 125 mm, the size rated 80 m.
  exit: 0
  lacks: [supply-short]
  values:
    envelope.pipes.M.rating: [80, 0.01]
auto-pump-npsh-low-tank.yaml:
  why: The pump takes 12 L/s. With the sump low the NPSH is 7.88 - 2.5 - 0.70 = 4.68 m, under 4.0 + 1 m; at the starting
    level it passes.
  exit: 1
  has: [npsh]
  lacks: [supply-short]
  values:
    envelope.pumps.B.min_npsh_available: [4.683, 0.13]
    envelope.pumps.B.max_shaft_power: [7.683, 0.03]
parallel-pump-off-curve.yaml:
  why: One pump alone at its last point, 20 L/s, gives 30 m and the main asks 29.56 m, so it runs past its curve. Two together
    stay on it.
  exit: 1
  has: [off-curve]
  values:
    envelope.nodes.D.static_pressure: [25.4, 0.01]
period-drawdown-peak.yaml:
  why: After 4 h at 5 L/s the level is 1.45 m. The doubled demand then loses 8.31 m and leaves 9.85 m, under 10 m.
  command: simulate
  exit: 1
  has: [min-pressure]
  lacks: [tank-empty]
  values:
    envelope.nodes.A.min_pressure: [9.848, 0.02]
fire-pressure-driven.yaml:
  why: The hydrant draws its 15 L/s whole and leaves 19.07 m, so the node gets 4.88 of its 5 L/s. That is over the fire's
    7 m, so the shortfall only warns.
  exit: 0
  has: [demand-unmet]
  lacks: [fire-flow, fire-unserved]
  values:
    envelope.nodes.A.min_pressure: [19.07, 0.02]
inch-size-scenario.yaml:
  why: 2 in is 63 mm outside, with a bore of 57 mm. The scenario draws 2 x 1.25 + 0.5 = 3 L/s, loses 13.81 m and leaves
    9.79 m, under 10 m.
  exit: 1
  has: [min-pressure]
  lacks: [size-not-in-catalog]
  values:
    envelope.nodes.A.min_pressure: [9.792, 0.02]
least-cost-fire-crest.yaml:
  why: In the fire 125 mm leaves -0.32 m at the crest, so 150 mm is the cheapest size that passes. The hydrant then has
    40 - 6.85 m.
  exit: 0
  lacks: [no-feasible-size, profile-pressure]
  values:
    envelope.nodes.A.min_pressure: [33.154, 0.02]
storage-window-dead-level.yaml:
  why: Twelve hours without supply at 6 L/s need 259.2 m³. Between its least and greatest levels the tank holds 256.8 m³.
  exit: 1
  has: [tank-too-small]
  lacks: [supply-short]
  values:
    envelope.nodes.A.static_pressure: [33.5, 0.01]
rising-main-full-tank.yaml:
  why: With the tank full and the pump running the hollow holds 143 + 1.62 - 44.3 = 100.32 m, over the class of 100 m. At
    rest and at the starting level it is under.
  exit: 1
  has: [pipe-class]
  values:
    envelope.pipes.M.max_pressure: [100.315, 0.03]
    envelope.pipes.M.static_pressure: [98.7, 0.01]
surge-reversed-period.yaml:
  why: At speed 1.1 the pump gives 17.73 L/s and a stop adds 37.14 m. The hollow reaches 96.13 m against a class of 96 m,
    and the tank's end falls to 2 - 37.14 m.
  exit: 0
  has: [surge, downsurge]
  values:
    envelope.pipes.M.surge_max: [96.13, 0.05]
    envelope.pipes.M.surge_min: [-35.14, 0.05]
    envelope.pumps.B.max_shaft_power: [12.804, 0.02]
  command: simulate
surge-twin-main.yaml:
  why: The small twin carries 5.56 of 40 L/s. Its own stop adds 24.4 m to 45.6 m, which gives 70 m against a class of 50
    m. The node that it shares with the large twin reaches 87.5 m.
  exit: 0
  has: [surge]
  values:
    envelope.pipes.M1.surge_max: [87.53, 0.05]
surge-weak-branch.yaml:
  why: A stop takes node D to over 83 m. The branch that leaves D has a class of 50 m.
  exit: 0
  has: [surge]
  values:
    envelope.pipes.Q.static_pressure: [42, 0.01]
    envelope.pipes.Q.surge_max: {min: 83, max: 84}
surge-booster-suction.yaml:
  why: The booster's stop also halts the 2 km suction main, where it adds 41.9 m to 33.36 m. That is 75.26 m against a class
    of 70 m.
  exit: 0
  has: [surge]
  values:
    envelope.pipes.PS.surge_max: [75.26, 0.05]
downsurge-no-profile.yaml:
  why: A stop takes 41.9 m, which the pump's end stands. On straight ground the last 40 % of the main would boil, and its
    ground is not given.
  exit: 0
  has: [ends-only]
supply-own-demand.yaml:
  why: The main brings 6.74 L/s. The tank gives the peak day's 6 L/s and a steady 10 L/s more, so its 151 m³ last under
    five hours.
  exit: 1
  has: [supply-short]
  values:
    envelope.nodes.F.static_pressure: [33, 0.01]
gravity-low-tank.yaml:
  why: The crest at 103 m is 2.8 m over the tank's least level, and node A has under 15 m once the tank drops 0.7 m. Only
    the full starting level passes.
  exit: 0
  has: [low-tank]
  values:
    envelope.nodes.A.static_pressure: [16, 0.01]
thrust-at-prv.yaml:
  why: The shut valve holds 100 m and is tested at 150 m, which is over 10 t that no counted block bears.
  exit: 0
  values:
    envelope.nodes.U.static_pressure: [100, 0.01]
    envelope.nodes.E.static_pressure: [20, 0.01]
  has: [valve-anchor]
flange-hollow-drain.yaml:
  why: At rest the drain in the hollow holds 200 - 97 = 103 m, over PN10's 101.97 m and the test pressure of 100 m.
  exit: 0
  has: [flange-class, test-pressure]
  lacks: [pipe-class]
  values:
    envelope.pipes.P.static_pressure: [103, 0.01]
least-cost-class-supply.yaml:
  why: The supply of 12 L/s loses 23.28 m in 100 mm and has 23 m at most. The hollow's 60.3 m is over the class of 125 mm. So
    the main takes 150 mm.
  exit: 0
  lacks: [supply-short, pipe-class, no-feasible-size]
  values:
    pipes.M.diameter: [150, 0.01]
    envelope.pipes.M.static_pressure: [60.3, 0.01]
segment-ring.yaml:
  why: Segment AB and BC is 600 m long against 590 m. It loses 4 L/s at B and 3.6 L/s en route, over the 7.5 L/s allowed.
  exit: 1
  has: [outage-demand, longer-than-isolation]
  values:
    envelope.nodes.B.static_pressure: [30, 0.01]
supply-multiplier.yaml:
  why: At 1.5 times the census the peak day is 9 L/s, and the main brings 6.74.
  exit: 0
  has: [whole-supply]
hot-pvc-test.yaml:
  why: RD 26 is rated 112.5 m in cold water, not at 50 °C; and 400 m is over 1.5 times that.
  exit: 0
  has: [not-checked, test-over-class]
