# yaml-language-server: $schema=hydro.schema.json
# Una red de un circuito. Cambie estos datos de ejemplo por los suyos y ejecute `hydro build`.
# Unidades: L/s, m y mm. Cualquier valor puede llevar otra: 8 in, 1.2 km, 36 m3/h.
hydro: 1
project:
  name: Mi red de distribución
  language: es
  # Para la portada: location, client, author, license, date, revision

headloss: hazen-williams
criteria: {min_pressure: 15, max_static_pressure: 50, max_velocity: 3}
sizing: {method: dupuit} # o least-cost

reservoirs:
  Tanque: {head: 130, elevation: 128, x: 0, y: 0} # head es el nivel del agua

network:
  defaults: {catalog: pvc-rd26, diameter: auto} # valen para todo tramo que no diga otra cosa
  nodes: # o una tabla: `nodes: nodos.csv`
    A: {elevation: 104, demand: 2, x: 300, y: 0}
    B: {elevation: 102, demand: 4, x: 550, y: 0}
    C: {elevation: 100, demand: 5, x: 550, y: -200}
    D: {elevation: 101, demand: 3, x: 300, y: -200}
  pipes: # sin length, la longitud sale de las coordenadas
    T1: {from: Tanque, to: A}
    T2: {from: A, to: B}
    T3: {from: B, to: C}
    T4: {from: A, to: D}
    T5: {from: D, to: C}

fittings:
  rules: field # cuenta las piezas que se piden en obra
  valves: auto # o por nodo: {A: [T2, T4]}
