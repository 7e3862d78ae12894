# The data of this project are made up.
hydro: 1
demand: {population: 2160, per_capita: 200, peak_day: 1.2, peak_hour: 1.5}
storage: {pumping: [6, 18]}
criteria: {min_pressure: 10}
sizing: {method: least-cost}
catalogs: {own: {sizes: [{nominal: 80, cost: 7, rating: 100}, {nominal: 100, cost: 10, rating: 100}, {nominal: 125, cost: 14, rating: 60}, {nominal: 150, cost: 19, rating: 100}]}}
reservoirs: {R: {head: 125.5, elevation: 124}}
tanks: {T: {elevation: 100, level: 3, min_level: 2.5, max_level: 3, diameter: 30}}
network:
  defaults: {roughness: 140, catalog: own, diameter: auto}
  nodes: {A: {elevation: 70}}
  pipes:
    M: {from: T, to: R, length: 1000, feeder: true, profile: [[0, 100], [400, 65.2], [1000, 124]]}
    P: {from: T, to: A, length: 500}
