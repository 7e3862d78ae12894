# yaml-language-server: $schema=hydro.schema.json
# Una línea de bombeo. Cambie estos datos de ejemplo por los suyos y ejecute `hydro build`.
hydro: 1
project:
  name: Mi línea de bombeo
  language: es
  altitude: 500 # decide la NPSH disponible

headloss: hazen-williams
sizing: {method: bresse}

reservoirs:
  Cárcamo: {head: 498}
  Tanque: {head: 535}

network:
  defaults: {catalog: pvc-rd26, diameter: auto}
  nodes: # la entrada y la salida de la bomba
    S: {elevation: 500}
    D: {elevation: 500}
  pipes:
    Succión: {from: Cárcamo, to: S, length: 6, minor_losses: {foot-valve-with-strainer: 1, bend-90: 1}}
    Impulsión: {from: D, to: Tanque, length: 800, minor_losses: {check-valve: 1, gate-valve: 1, exit: 1}}

pumps:
  # Con flow, la carga es la respuesta. Con la bomba elegida, cámbielo por `curve: [[gasto, carga], ...]`.
  B1: {from: S, to: D, flow: 15, efficiency: 0.70, npsh_required: 3, rpm: 3500}

fittings: {rules: field} # cuenta las piezas que se piden en obra
