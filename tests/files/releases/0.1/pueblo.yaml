# An invented town. Its censuses and levels are made up, and serve only as an example.
hydro: 1
project:
  name: Abastecimiento de San Ejemplo (pueblo inventado)
  location: Lugar inventado
  date: 2026-12-21
  revision: A
  altitude: 1500
  description: Pozo, bombeo, tanque de regulación y red de distribución. Todos los datos son inventados.
preset: mexico
headloss: darcy-weisbach
criteria: {min_pressure: 15, min_velocity: 0, min_diameter: 50}
sizing: {method: least-cost}

demand:
  census: {2000: 4100, 2010: 4750, 2020: 5480}
  design_year: 2046
  method: geometric
  climate: temperate
storage: {pumping: [4, 24], fire_duration: 2 h, tank: Tanque}
fire: {flow: 12, min_pressure: 5, demand_factor: 0.65, hydrants: [B2, B9, E5, H2, H9]}

catalogs:
  pvc-inventado:
    material: pvc
    rating: 160 psi
    pipe_length: 6
    sizes:
      - {nominal: 50, outer: 60.3, wall: 2.31}
      - {nominal: 80, outer: 88.9, wall: 3.43}
      - {nominal: 100, outer: 114.3, wall: 4.39}
      - {nominal: 150, outer: 168.3, wall: 6.48}
      - {nominal: 200, outer: 219.1, wall: 8.43}

reservoirs:
  Pozo: {head: 1492, elevation: 1480, x: -420, y: 700}
tanks:
  Tanque: {elevation: 1536, level: 0.5, max_level: 4, diameter: 11, x: -220, y: 980}
pumps:
  P1: {from: Pozo, to: Brocal, flow: auto, efficiency: 0.72, npsh_required: 5, rpm: 3500}

network:
  defaults: {catalog: pvc-inventado, diameter: auto}
  nodes:
    Brocal: {elevation: 1512, x: -420, y: 780}
    A1: {elevation: 1511.8, x: 0, y: 760}
    A2: {elevation: 1510.5, x: 110, y: 760}
    A3: {elevation: 1510.0, x: 220, y: 760}
    A4: {elevation: 1508.2, x: 330, y: 760}
    A5: {elevation: 1507.6, x: 440, y: 760}
    A6: {elevation: 1506.3, x: 550, y: 760}
    A7: {elevation: 1504.9, x: 660, y: 760}
    A8: {elevation: 1504.3, x: 770, y: 760}
    A9: {elevation: 1502.6, x: 880, y: 760}
    A10: {elevation: 1502.0, x: 990, y: 760}
    B1: {elevation: 1510.6, x: 0, y: 665}
    B2: {elevation: 1509.5, x: 110, y: 665}
    B3: {elevation: 1508.8, x: 220, y: 665}
    B4: {elevation: 1508.2, x: 330, y: 665}
    B5: {elevation: 1506.2, x: 440, y: 665}
    B6: {elevation: 1505.3, x: 550, y: 665}
    B7: {elevation: 1504.7, x: 660, y: 665}
    B8: {elevation: 1503.9, x: 770, y: 665}
    B9: {elevation: 1502.4, x: 880, y: 665}
    B10: {elevation: 1501.1, x: 990, y: 665}
    C1: {elevation: 1510.8, x: 0, y: 570}
    C2: {elevation: 1508.6, x: 110, y: 570}
    C3: {elevation: 1508.4, x: 220, y: 570}
    C4: {elevation: 1506.6, x: 330, y: 570}
    C5: {elevation: 1505.4, x: 440, y: 570}
    C6: {elevation: 1504.2, x: 550, y: 570}
    C7: {elevation: 1503.4, x: 660, y: 570}
    C8: {elevation: 1502.9, x: 770, y: 570}
    C9: {elevation: 1501.0, x: 880, y: 570}
    C10: {elevation: 1500.4, x: 990, y: 570}
    D1: {elevation: 1509.5, x: 0, y: 475}
    D2: {elevation: 1508.0, x: 110, y: 475}
    D3: {elevation: 1507.2, x: 220, y: 475}
    D4: {elevation: 1505.5, x: 330, y: 475}
    D5: {elevation: 1504.4, x: 440, y: 475}
    D6: {elevation: 1503.4, x: 550, y: 475}
    D7: {elevation: 1502.9, x: 660, y: 475}
    D8: {elevation: 1501.5, x: 770, y: 475}
    D9: {elevation: 1500.3, x: 880, y: 475}
    D10: {elevation: 1499.5, x: 990, y: 475}
    E1: {elevation: 1508.3, x: 0, y: 380}
    E2: {elevation: 1507.1, x: 110, y: 380}
    E3: {elevation: 1506.6, x: 220, y: 380}
    E4: {elevation: 1505.3, x: 330, y: 380}
    E5: {elevation: 1503.7, x: 440, y: 380}
    E6: {elevation: 1503.0, x: 550, y: 380}
    E7: {elevation: 1501.8, x: 660, y: 380}
    E8: {elevation: 1501.2, x: 770, y: 380}
    E9: {elevation: 1499.9, x: 880, y: 380}
    E10: {elevation: 1498.2, x: 990, y: 380}
    F1: {elevation: 1508.1, x: 0, y: 285}
    F2: {elevation: 1505.9, x: 110, y: 285}
    F3: {elevation: 1505.2, x: 220, y: 285}
    F4: {elevation: 1504.5, x: 330, y: 285}
    F5: {elevation: 1502.7, x: 440, y: 285}
    F6: {elevation: 1502.0, x: 550, y: 285}
    F7: {elevation: 1500.3, x: 660, y: 285}
    F8: {elevation: 1500.0, x: 770, y: 285}
    F9: {elevation: 1499.0, x: 880, y: 285}
    F10: {elevation: 1497.7, x: 990, y: 285}
    G1: {elevation: 1507.1, x: 0, y: 190}
    G2: {elevation: 1505.3, x: 110, y: 190}
    G3: {elevation: 1504.6, x: 220, y: 190}
    G4: {elevation: 1503.4, x: 330, y: 190}
    G5: {elevation: 1502.3, x: 440, y: 190}
    G6: {elevation: 1501.0, x: 550, y: 190}
    G7: {elevation: 1500.4, x: 660, y: 190}
    G8: {elevation: 1499.4, x: 770, y: 190}
    G9: {elevation: 1497.8, x: 880, y: 190}
    G10: {elevation: 1496.9, x: 990, y: 190}
    H1: {elevation: 1505.2, x: 0, y: 95}
    H2: {elevation: 1504.8, x: 110, y: 95}
    H3: {elevation: 1503.7, x: 220, y: 95}
    H4: {elevation: 1503.0, x: 330, y: 95}
    H5: {elevation: 1501.7, x: 440, y: 95}
    H6: {elevation: 1499.9, x: 550, y: 95}
    H7: {elevation: 1499.0, x: 660, y: 95}
    H8: {elevation: 1498.2, x: 770, y: 95}
    H9: {elevation: 1496.3, x: 880, y: 95}
    H10: {elevation: 1495.8, x: 990, y: 95}
    I1: {elevation: 1504.4, x: 0, y: 0}
    I2: {elevation: 1503.2, x: 110, y: 0}
    I3: {elevation: 1502.1, x: 220, y: 0}
    I4: {elevation: 1501.8, x: 330, y: 0}
    I5: {elevation: 1500.0, x: 440, y: 0}
    I6: {elevation: 1499.0, x: 550, y: 0}
    I7: {elevation: 1498.1, x: 660, y: 0}
    I8: {elevation: 1497.5, x: 770, y: 0}
    I9: {elevation: 1495.5, x: 880, y: 0}
    I10: {elevation: 1494.8, x: 990, y: 0}
  pipes:
    Impulsión: {from: Brocal, to: Tanque, diameter: 150, feeder: true, status: check, minor_losses: {check-valve: 1, exit: 1}}
    Alimentación: {from: Tanque, to: A1, feeder: true}
    A1-A2: {from: A1, to: A2}
    A1-B1: {from: A1, to: B1}
    A2-A3: {from: A2, to: A3}
    A2-B2: {from: A2, to: B2}
    A3-A4: {from: A3, to: A4}
    A3-B3: {from: A3, to: B3}
    A4-A5: {from: A4, to: A5}
    A4-B4: {from: A4, to: B4}
    A5-A6: {from: A5, to: A6}
    A5-B5: {from: A5, to: B5}
    A6-A7: {from: A6, to: A7}
    A6-B6: {from: A6, to: B6}
    A7-A8: {from: A7, to: A8}
    A7-B7: {from: A7, to: B7}
    A8-A9: {from: A8, to: A9}
    A8-B8: {from: A8, to: B8}
    A9-A10: {from: A9, to: A10}
    A9-B9: {from: A9, to: B9}
    A10-B10: {from: A10, to: B10}
    B1-B2: {from: B1, to: B2}
    B1-C1: {from: B1, to: C1}
    B2-B3: {from: B2, to: B3}
    B2-C2: {from: B2, to: C2}
    B3-B4: {from: B3, to: B4}
    B3-C3: {from: B3, to: C3}
    B4-B5: {from: B4, to: B5}
    B4-C4: {from: B4, to: C4}
    B5-C5: {from: B5, to: C5}
    B6-B7: {from: B6, to: B7}
    B6-C6: {from: B6, to: C6}
    B7-B8: {from: B7, to: B8}
    B8-B9: {from: B8, to: B9}
    B8-C8: {from: B8, to: C8}
    B9-B10: {from: B9, to: B10}
    B9-C9: {from: B9, to: C9}
    B10-C10: {from: B10, to: C10}
    C1-C2: {from: C1, to: C2}
    C1-D1: {from: C1, to: D1}
    C2-C3: {from: C2, to: C3}
    C2-D2: {from: C2, to: D2}
    C3-C4: {from: C3, to: C4}
    C3-D3: {from: C3, to: D3}
    C5-C6: {from: C5, to: C6}
    C5-D5: {from: C5, to: D5}
    C6-C7: {from: C6, to: C7}
    C6-D6: {from: C6, to: D6}
    C7-C8: {from: C7, to: C8}
    C7-D7: {from: C7, to: D7}
    C8-C9: {from: C8, to: C9}
    C8-D8: {from: C8, to: D8}
    C9-C10: {from: C9, to: C10}
    C9-D9: {from: C9, to: D9}
    C10-D10: {from: C10, to: D10}
    D1-D2: {from: D1, to: D2}
    D1-E1: {from: D1, to: E1}
    D2-D3: {from: D2, to: D3}
    D2-E2: {from: D2, to: E2}
    D3-E3: {from: D3, to: E3}
    D4-D5: {from: D4, to: D5}
    D4-E4: {from: D4, to: E4}
    D5-D6: {from: D5, to: D6}
    D6-D7: {from: D6, to: D7}
    D6-E6: {from: D6, to: E6}
    D7-D8: {from: D7, to: D8}
    D7-E7: {from: D7, to: E7}
    D8-D9: {from: D8, to: D9}
    D8-E8: {from: D8, to: E8}
    D9-D10: {from: D9, to: D10}
    D9-E9: {from: D9, to: E9}
    D10-E10: {from: D10, to: E10}
    E1-E2: {from: E1, to: E2}
    E1-F1: {from: E1, to: F1}
    E2-E3: {from: E2, to: E3}
    E2-F2: {from: E2, to: F2}
    E3-E4: {from: E3, to: E4}
    E3-F3: {from: E3, to: F3}
    E4-F4: {from: E4, to: F4}
    E5-E6: {from: E5, to: E6}
    E5-F5: {from: E5, to: F5}
    E6-F6: {from: E6, to: F6}
    E7-E8: {from: E7, to: E8}
    E7-F7: {from: E7, to: F7}
    E9-E10: {from: E9, to: E10}
    E9-F9: {from: E9, to: F9}
    E10-F10: {from: E10, to: F10}
    F1-F2: {from: F1, to: F2}
    F1-G1: {from: F1, to: G1}
    F2-F3: {from: F2, to: F3}
    F2-G2: {from: F2, to: G2}
    F3-F4: {from: F3, to: F4}
    F3-G3: {from: F3, to: G3}
    F4-F5: {from: F4, to: F5}
    F4-G4: {from: F4, to: G4}
    F5-F6: {from: F5, to: F6}
    F5-G5: {from: F5, to: G5}
    F6-F7: {from: F6, to: F7}
    F6-G6: {from: F6, to: G6}
    F7-F8: {from: F7, to: F8}
    F7-G7: {from: F7, to: G7}
    F8-F9: {from: F8, to: F9}
    F8-G8: {from: F8, to: G8}
    F9-F10: {from: F9, to: F10}
    F9-G9: {from: F9, to: G9}
    F10-G10: {from: F10, to: G10}
    G1-G2: {from: G1, to: G2}
    G1-H1: {from: G1, to: H1}
    G2-G3: {from: G2, to: G3}
    G3-G4: {from: G3, to: G4}
    G3-H3: {from: G3, to: H3}
    G4-G5: {from: G4, to: G5}
    G4-H4: {from: G4, to: H4}
    G5-G6: {from: G5, to: G6}
    G5-H5: {from: G5, to: H5}
    G6-G7: {from: G6, to: G7}
    G6-H6: {from: G6, to: H6}
    G7-G8: {from: G7, to: G8}
    G7-H7: {from: G7, to: H7}
    G9-G10: {from: G9, to: G10}
    G9-H9: {from: G9, to: H9}
    G10-H10: {from: G10, to: H10}
    H1-H2: {from: H1, to: H2}
    H1-I1: {from: H1, to: I1}
    H2-H3: {from: H2, to: H3}
    H2-I2: {from: H2, to: I2}
    H3-H4: {from: H3, to: H4}
    H3-I3: {from: H3, to: I3}
    H4-H5: {from: H4, to: H5}
    H4-I4: {from: H4, to: I4}
    H5-H6: {from: H5, to: H6}
    H5-I5: {from: H5, to: I5}
    H6-H7: {from: H6, to: H7}
    H6-I6: {from: H6, to: I6}
    H7-H8: {from: H7, to: H8}
    H7-I7: {from: H7, to: I7}
    H8-H9: {from: H8, to: H9}
    H8-I8: {from: H8, to: I8}
    H9-H10: {from: H9, to: H10}
    H9-I9: {from: H9, to: I9}
    H10-I10: {from: H10, to: I10}
    I1-I2: {from: I1, to: I2}
    I2-I3: {from: I2, to: I3}
    I3-I4: {from: I3, to: I4}
    I4-I5: {from: I4, to: I5}
    I5-I6: {from: I5, to: I6}
    I6-I7: {from: I6, to: I7}
    I7-I8: {from: I7, to: I8}
    I8-I9: {from: I8, to: I9}
    I9-I10: {from: I9, to: I10}

fittings: {valves: auto, max_isolated_length: 900, house_connections: 1370}
construction: {soil: sand, waste: 2 %, swell: 25 %}
