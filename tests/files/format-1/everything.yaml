# Format 1, with most of its sections. Every later version must read this file, its lock and its results. Never edit them.
hydro: 1
project: {name: Todo el formato 1, author: Autor inventado, date: 21/12/2026, altitude: 900, currency: BOB, crs: "EPSG:32720"}
preset: bolivia
units: {flow: L/s, length: m, diameter: mm, pressure: m}
fluid: {temperature: 18}
headloss: {formula: darcy-weisbach, friction: swamee-jain, local: k}
criteria: {min_pressure: 10, max_pressure: 70, max_velocity: 3}
sizing: {method: dupuit, coefficient: 1.2}
catalogs:
  mine: {material: pvc, sizes: [80, 100, {nominal: 150, inner: 155.3, cost: 41}, 8 in]}
reservoirs:
  Pozo: {head: 900, elevation: 896, x: 320000, y: 7620000}
tanks:
  Tanque: {elevation: 940, level: 2, min_level: 0.2, max_level: 5, diameter: 12, x: 320000, y: 7620400}
network:
  defaults: {catalog: mine, diameter: auto}
  nodes:
    S: {elevation: 901, x: 320000, y: 7620020}
    A: {elevation: 915, houses: 60, x: 320300, y: 7620400}
    B: {elevation: 912, demand: 1, pattern: día, houses: 90, x: 320600, y: 7620400}
    "010": {elevation: 910, emitter: 0.05, houses: 40, x: 320600, y: 7620100}
    C: {elevation: 908, x: 320620, y: 7620100}
    D: {elevation: 890, orifice: {diameter: 10}, x: 320900, y: 7620100}
  pipes:
    subida: {from: S, to: Tanque, feeder: true, minor_losses: {check-valve: 1}, profile: [[0, 900, 901], [380, 939, 940]]}
    bajada: {from: Tanque, to: A, feeder: true, k: 1.5}
    AB: {from: A, to: B, distributed_demand: 0.8}
    B10: {from: B, to: "010", status: check}
    A10: {from: A, to: "010", vertices: [[320300, 7620100]], diameter: 100}
    CD: {from: C, to: D, length: 0.28 km}
  valves:
    V: {from: "010", to: C, type: prv, diameter: 80, setting: 1.5 kg/cm2}
pumps:
  P1: {from: Pozo, to: S, curve: [[10, 44]], efficiency: 70 %, npsh_required: 3}
demand: {census: {2001: 700, 2012: 860}, design_year: 2040, method: arithmetic, per_capita: 100, allocation: houses}
storage: {pumping: [6, 18], tank: Tanque}
scenarios:
  incendio: {demand_factor: 0.65, extra_demand: {B: 5}, closed: [A10], criteria: {min_pressure: 5}}
fire: {flow: 5, min_pressure: 5, hydrants: [B]}
outages: {pipes: true, segments: true}
patterns:
  día: [0.5, 1.5]
times: {duration: 4, step: "0:30"}
controls:
  - {link: P1, status: closed, node: Tanque, above: 4.8}
rules:
  noche: {if: [{variable: time, is: ">=", value: 3}], then: [{link: V, setting: 12}]}
energy: {price: 0.9}
fittings: {flanges: pn10, valves: {A: [AB, A10]}, cruceros: {B: {add: {AB: [{item: spool}]}}}}
construction: {soil: soft-clay, waste: 2 %}
budget: {tax: 13 %, prices: [{item: excavation, price: 10}, {item: gate-valve, size: 100, price: 500}]}
hardy_cross: {method: both}
report: {paper: a4, decimal: comma, paragraphs: {summary: Los datos y los precios son inventados.}}
calculations:
  - {name: orifice, diameter: 50, head: 2}
