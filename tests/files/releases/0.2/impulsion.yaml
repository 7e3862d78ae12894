# An invented pumping main. When its pump trips the column separates and the class is exceeded, unless it is protected:
# take `protection` out to see it fail. hydro finds the least air vessel.
hydro: 1
project:
  name: Línea de impulsión protegida contra el golpe de ariete
  location: Lugar inventado
  altitude: 1000
headloss: darcy-weisbach

reservoirs:
  Cárcamo: {head: 1002, elevation: 1000, x: 0, y: 0}
  Tanque: {head: 1076, elevation: 1073, x: 1500, y: 400}
pumps:
  B1: {from: Cárcamo, to: Salida, curve: [[0, 108], [50, 90], [80, 62]], efficiency: 0.76, npsh_required: 4,
       rpm: 3500, inertia: 0.25}

network:
  nodes:
    Salida: {elevation: 1000, x: 10, y: 0}
  pipes:
    Impulsión:
      from: Salida
      to: Tanque
      catalog: pvc-rd26
      diameter: 200
      vertices: [[1110, 0]]
      profile: [[0, 999, 1000], [500, 1012, 1013], [1100, 1040, 1041], [1658.7, 1072, 1073]]

transients:
  paro: {duration: 60 s, trip: [B1]}
protection:
  Salida: {type: air-vessel, volume: auto, connection: 100, k_out: 2, k_in: 20}

fittings: {rules: field}
