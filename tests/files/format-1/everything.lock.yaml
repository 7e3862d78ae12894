# Diseño aprobado, escrito por `hydro lock`. Guárdelo en git y edite solo `tolerance`.
# Diámetros en mm, gastos en L/s y presiones en m.
hydro: 1

tolerance:
  flow: 0.01
  pressure: 0.01
  quantity: 0.01

diameters:
  A10: 100
  AB: 80
  B10: 80
  CD: 80
  bajada: 150
  subida: 150

flows:
  design:
    A10: 2.492
    AB: 3.594
    B10: 0
    CD: 1.194
    P1: 10.417
    V: 1.194
    bajada: 7.615
    subida: 10.417
  incendio:
    A10: 0
    AB: 9.416
    B10: 2.08
    CD: 1.194
    P1: 10.417
    V: 1.194
    bajada: 10.41
    subida: 10.417

pressures:
  design:
    "010": 30.948
    A: 26.669
    B: 28.041
    C: 15
    D: 32.733
    S: 41.753
  incendio:
    "010": 19.967
    A: 26.42
    B: 18.726
    C: 15
    D: 32.733
    S: 41.753

quantities:
  bedding: 136.54
  "bolt 100 M16": 24
  "bolt 150 M20": 24
  "bolt 80 M16": 80
  "cap 80 pvc": 1
  "check-valve 80": 1
  compacted-fill: 539.94
  "control-valve 80 PRV": 1
  "elbow 100 90deg pvc": 1
  "elbow 80 90deg pvc": 1
  excavation: 1433.9
  "flanged-adapter 100 pvc bell": 1
  "flanged-adapter 100 pvc spigot": 2
  "flanged-adapter 150 pvc bell": 3
  "flanged-adapter 80 pvc bell": 4
  "flanged-adapter 80 pvc spigot": 4
  "gasket 100": 3
  "gasket 150": 3
  "gasket 80": 10
  "gate-valve 100": 1
  "gate-valve 80": 2
  haulage: 158.59
  house-connection: 190
  "hydrant 80": 1
  "nipple 80 pvc": 1
  "pipe 100 pvc mine": 600
  "pipe 150 pvc mine": 682
  "pipe 80 pvc mine": 880
  "pipe-waste 100 pvc mine": 12
  "pipe-waste 150 pvc mine": 13.64
  "pipe-waste 80 pvc mine": 17.6
  plain-fill: 735.36
  "pump P1": 1
  "reducer 100x80 cast-iron": 1
  "reducer 100x80 pvc": 1
  "reducer 150x100 pvc": 1
  "reducer 150x80 pvc": 1
  "spool 80 cast-iron": 1
  "tee 100x100 pvc": 1
  "tee 150x150 pvc": 1
  "tee 80x80 pvc": 1
  thrust-block: 0.66
  "valve-box 8": 1
