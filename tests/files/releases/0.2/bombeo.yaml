# An invented pumping station: two pumps in parallel lift water from a sump to a tank.
hydro: 1
project:
  name: Estación de bombeo con dos equipos
  location: Lugar inventado
  altitude: 2240
headloss: darcy-weisbach
criteria: {max_velocity: 2.5}

reservoirs:
  Cárcamo: {head: 2238.5, elevation: 2237, x: 0, y: 0}
  Tanque: {head: 2282, elevation: 2279, x: 620, y: 480}

network:
  nodes:
    S: {elevation: 2240, x: 6, y: 0}
    D: {elevation: 2240, x: 20, y: 0}
  pipes:
    succión:
      from: Cárcamo
      to: S
      length: 6
      catalog: ductile-iron
      diameter: 300
      minor_losses: {foot-valve-with-strainer: 1, bend-90: 1, gradual-contraction: {diameter: 200, angle: 20}}
    impulsión:
      from: D
      to: Tanque
      catalog: hdpe-sdr17
      diameter: 280
      vertices: [[620, 0]]
      minor_losses: {check-valve: 1, gate-valve: 1, elbow-90: 1, exit: 1}

pumps:
  B1: &equipo
    from: S
    to: D
    curve: [[0, 62], [30, 52], [50, 34]]
    efficiency: [[10, 0.50], [20, 0.69], [30, 0.77], [40, 0.74], [50, 0.62]]
    npsh_required: [[10, 1.8], [30, 2.8], [50, 5.2]]
    rpm: 1750
  B2: *equipo

scenarios:
  un equipo: {closed: [B2]}

fittings:
  valves: {D: [impulsión]}

calculations:
  - {name: friction, title: Factor de fricción de la impulsión, flow: 66, diameter: 246.8, roughness: 0.007}
  - {name: drain, title: Vaciado del cárcamo, tank_area: 24, diameter: 100, head: 1.5}
