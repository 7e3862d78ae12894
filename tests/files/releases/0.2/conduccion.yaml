# An invented gravity line that crosses a crest, sized to carry 25 L/s with the head that it has.
hydro: 1
project:
  name: Conducción por gravedad del manantial al tanque
  location: Lugar inventado
  altitude: 1850
headloss: darcy-weisbach
fluid: {temperature: 15}
criteria: {max_velocity: 3}
sizing: {method: available-head}

reservoirs:
  Manantial: {head: 1900, elevation: 1899, x: 0, y: 0}
  Tanque: {head: 1862, elevation: 1860, x: 2900, y: 500}

network:
  defaults: {catalog: pvc-rd26, diameter: auto}
  nodes:
    Cresta: {elevation: 1891, min_pressure: 2, x: 1500, y: 0}
  pipes:
    T1:
      from: Manantial
      to: Cresta
      minor_losses: {entrance: 1, gate-valve: 1}
      profile: [[0, 1898, 1899], [300, 1884, 1885], [700, 1861, 1862], [1100, 1876, 1877], [1500, 1890, 1891]]
    T2:
      from: Cresta
      to: Tanque
      design_flow: 25
      vertices: [[2400, 0]]
      minor_losses: {elbow-45: 1, exit: 1}
      profile: [[0, 1890, 1891], [400, 1868, 1869], [900, 1838, 1839], [1300, 1849, 1850], [1607, 1859, 1860]]

fittings:
  valves: {Manantial: [T1], Tanque: [T2]}
construction: {soil: sand-and-gravel, pipe_length: 6, waste: 2 %}
