hydro: 1
# 1219.2 m/s is 4,000 ft/s, the wave speed of rthym-moc for a rigid pipe.
reservoirs: {R: {head: 150}, T: {head: 120}}
network:
  defaults: {roughness: 130, wave_speed: 1219.2}
  nodes: {A: {elevation: 0}, U: {elevation: 0}, D: {elevation: 0}}
  pipes:
    RA: {from: R, to: A, length: 914.4, diameter: 400}
    AU: {from: A, to: U, length: 609.6, diameter: 300}
    DT: {from: D, to: T, length: 304.8, diameter: 400}
  valves:
    V: {from: U, to: D, type: tcv, diameter: 300, setting: 600}
transients:
  cierre: {duration: 20 s, close: {V: {time: 1 s}}, max_step: 0.01}
