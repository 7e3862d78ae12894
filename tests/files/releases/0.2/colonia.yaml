# An invented neighbourhood, counted as a fitter orders it, with a whole budget.
# Its levels and its prices are made up, and serve only as an example.
hydro: 1
project:
  name: Red de la colonia Ejemplo (datos y precios inventados)
  location: Lugar inventado
  date: 2026-12-24
  revision: A
  currency: moneda inventada
  description: Ampliación por gravedad desde un tanque. Las cotas y todos los precios son inventados; no sirven para cotizar.
criteria: {min_pressure: 15, max_static_pressure: 50, max_velocity: 3, min_diameter: 50}
sizing: {method: dupuit, telescopic: true}
fire: {flow: 8, min_pressure: 5, hydrants: [E], min_diameter: 100}

reservoirs:
  Tanque: {head: 142, elevation: 139, x: -620, y: 260}

network:
  defaults: {catalog: pvc-rd26, diameter: auto}
  nodes:
    A: {elevation: 108, demand: 1.2, houses: 30, x: 0, y: 160}
    B: {elevation: 106, demand: 1.6, houses: 40, x: 180, y: 160}
    C: {elevation: 104, demand: 1.2, houses: 30, x: 360, y: 160}
    D: {elevation: 106, demand: 1.2, houses: 30, x: 0, y: 0}
    E: {elevation: 103, demand: 1.6, houses: 40, x: 180, y: 0}
    F: {elevation: 101, demand: 1.2, houses: 30, x: 360, y: 0}
    Escuela: {elevation: 107, demand: 0.3, x: 180, y: 250}
  pipes:
    Alimentación:
      from: Tanque
      to: A
      vertices: [[-320, 260], [-220, 160]]
      profile: [[0, 138, 139], [90, 116, 117], [300, 104, 105], [480, 110, 111], [661.4, 107, 108]]
      minor_losses: {entrance: 1, venturi-meter: 1}
    AB: {from: A, to: B, group: Calle Norte}
    BC: {from: B, to: C, group: Calle Norte}
    DE: {from: D, to: E}
    EF: {from: E, to: F}
    AD: {from: A, to: D}
    BE: {from: B, to: E}
    CF: {from: C, to: F}
    Toma: {from: B, to: Escuela}

fittings: {rules: field, valves: auto, reducing: true}
construction: {soil: sand-and-gravel, pipe_length: 6, waste: 2 %, swell: 25 %}
budget: {prices: precios-inventados.csv, tax: 16 %}
