# The data of this project are made up.
hydro: 1
demand: {population: 2160, per_capita: 200, peak_day: 1.2, peak_hour: 1.5}
storage: {pumping: [6, 18]}
reservoirs: {R: {head: 122.75}}
tanks: {T: {elevation: 100, level: 3, max_level: 3, diameter: 14}}
network:
  defaults: {roughness: 140}
  nodes: {A: {elevation: 70}}
  pipes:
    M: {from: R, to: T, length: 1000, diameter: 100, feeder: true}
    P: {from: T, to: A, length: 500, diameter: 150}
