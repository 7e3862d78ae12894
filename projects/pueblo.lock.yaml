# Diseño aprobado, escrito por `hydro lock`. Guárdelo en git y edite solo `tolerance`.
# Diámetros en mm, gastos en L/s y presiones en m.
hydro: 1

tolerance:
  flow: 0.01
  pressure: 0.01
  quantity: 0.01

diameters:
  A1-A2: 150
  A1-B1: 100
  A10-B10: 50
  A2-A3: 100
  A2-B2: 100
  A3-A4: 100
  A3-B3: 50
  A4-A5: 100
  A4-B4: 50
  A5-A6: 80
  A5-B5: 50
  A6-A7: 80
  A6-B6: 50
  A7-A8: 80
  A7-B7: 50
  A8-A9: 50
  A8-B8: 50
  A9-A10: 50
  A9-B9: 50
  Alimentación: 150
  B1-B2: 50
  B1-C1: 100
  B10-C10: 50
  B2-B3: 80
  B2-C2: 80
  B3-B4: 50
  B3-C3: 80
  B4-B5: 80
  B4-C4: 50
  B5-C5: 80
  B6-B7: 50
  B6-C6: 50
  B7-B8: 50
  B8-B9: 50
  B8-C8: 50
  B9-B10: 50
  B9-C9: 50
  C1-C2: 50
  C1-D1: 80
  C10-D10: 50
  C2-C3: 50
  C2-D2: 80
  C3-C4: 50
  C3-D3: 80
  C5-C6: 80
  C5-D5: 50
  C6-C7: 50
  C6-D6: 50
  C7-C8: 50
  C7-D7: 50
  C8-C9: 50
  C8-D8: 50
  C9-C10: 50
  C9-D9: 50
  D1-D2: 50
  D1-E1: 80
  D10-E10: 50
  D2-D3: 50
  D2-E2: 80
  D3-E3: 80
  D4-D5: 50
  D4-E4: 50
  D5-D6: 50
  D6-D7: 50
  D6-E6: 50
  D7-D8: 50
  D7-E7: 50
  D8-D9: 50
  D8-E8: 50
  D9-D10: 50
  D9-E9: 50
  E1-E2: 50
  E1-F1: 80
  E10-F10: 50
  E2-E3: 50
  E2-F2: 50
  E3-E4: 50
  E3-F3: 80
  E4-F4: 50
  E5-E6: 50
  E5-F5: 80
  E6-F6: 50
  E7-E8: 50
  E7-F7: 50
  E9-E10: 50
  E9-F9: 50
  F1-F2: 50
  F1-G1: 80
  F10-G10: 50
  F2-F3: 50
  F2-G2: 50
  F3-F4: 50
  F3-G3: 50
  F4-F5: 80
  F4-G4: 50
  F5-F6: 50
  F5-G5: 50
  F6-F7: 50
  F6-G6: 50
  F7-F8: 50
  F7-G7: 50
  F8-F9: 50
  F8-G8: 50
  F9-F10: 50
  F9-G9: 50
  G1-G2: 50
  G1-H1: 80
  G10-H10: 50
  G2-G3: 50
  G3-G4: 50
  G3-H3: 50
  G4-G5: 50
  G4-H4: 50
  G5-G6: 50
  G5-H5: 50
  G6-G7: 50
  G6-H6: 50
  G7-G8: 50
  G7-H7: 50
  G9-G10: 50
  G9-H9: 50
  H1-H2: 50
  H1-I1: 50
  H10-I10: 50
  H2-H3: 50
  H2-I2: 50
  H3-H4: 50
  H3-I3: 50
  H4-H5: 50
  H4-I4: 50
  H5-H6: 50
  H5-I5: 50
  H6-H7: 50
  H6-I6: 50
  H7-H8: 50
  H7-I7: 50
  H8-H9: 50
  H8-I8: 50
  H9-H10: 50
  H9-I9: 50
  I1-I2: 50
  I2-I3: 50
  I3-I4: 50
  I4-I5: 50
  I5-I6: 50
  I6-I7: 50
  I7-I8: 50
  I8-I9: 50
  I9-I10: 50
  Impulsión: 150

flows:
  design:
    A1-A2: 25.887
    A1-B1: 11.855
    A10-B10: 0.542
    A2-A3: 14.148
    A2-B2: 11.345
    A3-A4: 12.208
    A3-B3: 1.545
    A4-A5: 9.886
    A4-B4: 1.927
    A5-A6: 7.589
    A5-B5: 1.903
    A6-A7: 5.299
    A6-B6: 1.895
    A7-A8: 3.881
    A7-B7: 1.023
    A8-A9: 1.926
    A8-B8: 1.561
    A9-A10: 0.799
    A9-B9: 0.732
    Alimentación: 37.999
    B1-B2: 1.562
    B1-C1: 9.917
    B10-C10: 0.817
    B2-B3: 6.258
    B2-C2: 6.136
    B3-B4: 2.466
    B3-C3: 4.823
    B4-B5: 4.981
    B4-C4: -1.101
    B5-C5: 6.509
    B6-B7: 1.138
    B6-C6: 0.381
    B7-B8: 1.767
    B8-B9: 1.391
    B8-C8: 1.423
    B9-B10: 0.65
    B9-C9: 0.96
    C1-C2: 1.929
    C1-D1: 7.613
    C10-D10: 0.917
    C2-C3: 1.823
    C2-D2: 5.728
    C3-C4: 1.358
    C3-D3: 4.775
    C5-C6: 4.351
    C5-D5: 1.782
    C6-C7: 2.323
    C6-D6: 1.896
    C7-C8: 0.993
    C7-D7: 0.935
    C8-C9: 0.991
    C8-D8: 0.912
    C9-C10: 0.475
    C9-D9: 0.962
    D1-D2: 1.103
    D1-E1: 6.135
    D10-E10: 0.947
    D2-D3: 1.504
    D2-E2: 4.813
    D3-E3: 5.903
    D4-D5: 0.257
    D4-E4: -0.514
    D5-D6: 1.645
    D6-D7: 1.696
    D6-E6: 1.331
    D7-D8: 0.974
    D7-E7: 1.144
    D8-D9: 1.032
    D8-E8: 0.34
    D9-D10: 0.406
    D9-E9: 1.074
    E1-E2: -0.102
    E1-F1: 5.861
    E10-F10: 0.675
    E2-E3: 1.871
    E2-F2: 2.327
    E3-E4: 2.727
    E3-F3: 4.533
    E4-F4: 1.837
    E5-E6: 0.369
    E5-F5: -0.626
    E6-F6: 1.325
    E7-E8: -0.083
    E7-F7: 0.851
    E9-E10: 0.104
    E9-F9: 0.595
    F1-F2: 0.819
    F1-G1: 4.666
    F10-G10: 0.563
    F2-F3: 1.084
    F2-G2: 1.548
    F3-F4: 2.867
    F3-G3: 2.237
    F4-F5: 3.484
    F4-G4: 0.707
    F5-F6: 1.33
    F5-G5: 1.014
    F6-F7: 1.23
    F6-G6: 0.912
    F7-F8: 0.923
    F7-G7: 0.644
    F8-F9: 0.832
    F8-G8: -0.303
    F9-F10: 0.264
    F9-G9: 0.649
    G1-G2: 0.664
    G1-H1: 3.626
    G10-H10: 0.271
    G2-G3: 1.818
    G3-G4: 1.981
    G3-H3: 1.56
    G4-G5: 1.417
    G4-H4: 0.758
    G5-G6: 1.26
    G5-H5: 0.657
    G6-G7: 1.058
    G6-H6: 0.6
    G7-G8: 0.56
    G7-H7: 0.63
    G9-G10: 0.084
    G9-H9: 0.19
    H1-H2: 1.808
    H1-I1: 1.443
    H10-I10: 0.072
    H2-H3: 1.045
    H2-I2: 0.368
    H3-H4: 1.477
    H3-I3: 0.615
    H4-H5: 1.365
    H4-I4: 0.357
    H5-H6: 1.232
    H5-I5: 0.276
    H6-H7: 1.075
    H6-I6: 0.244
    H7-H8: 0.955
    H7-I7: 0.236
    H8-H9: 0.539
    H8-I8: 0.021
    H9-H10: 0.177
    H9-I9: 0.038
    I1-I2: 1.186
    I2-I3: 1.16
    I3-I4: 1.38
    I4-I5: 1.342
    I5-I6: 1.223
    I6-I7: 1.073
    I7-I8: 0.914
    I8-I9: 0.541
    I9-I10: 0.184
    Impulsión: 29.419
    P1: 29.419

pressures:
  design:
    A1: 18.758
    A10: 16.18
    A2: 19.011
    A3: 17.25
    A4: 17.318
    A5: 16.733
    A6: 15.566
    A7: 15.671
    A8: 15.529
    A9: 15.868
    B1: 18.539
    B10: 16.954
    B2: 18.7
    B3: 17.655
    B4: 16.141
    B5: 16.982
    B6: 15.424
    B7: 15.487
    B8: 15.12
    B9: 15.855
    Brocal: 28.356
    C1: 17.31
    C10: 17.396
    C2: 18.145
    C3: 17.11
    C4: 18.178
    C5: 16.165
    C6: 16.455
    C7: 15.354
    C8: 15.432
    C9: 16.912
    D1: 16.467
    D10: 17.979
    D2: 17.46
    D3: 17.382
    D4: 15.081
    D5: 16.141
    D6: 16.112
    D7: 15.526
    D8: 16.519
    D9: 17.268
    E1: 16.213
    E10: 18.944
    E2: 17.418
    E3: 16.626
    E4: 15.396
    E5: 15.276
    E6: 15.901
    E7: 16.159
    E8: 16.763
    E9: 17.249
    F1: 15.074
    F10: 19.259
    F2: 16.973
    F3: 17.18
    F4: 15.115
    F5: 16.302
    F6: 16.296
    F7: 17.381
    F8: 17.31
    F9: 18.001
    G1: 15.183
    G10: 19.924
    G2: 16.775
    G3: 16.246
    G4: 16.014
    G5: 16.324
    G6: 16.982
    G7: 17.11
    G8: 17.956
    G9: 19.028
    H1: 16.515
    H10: 20.986
    H2: 15.699
    H3: 16.337
    H4: 16.187
    H5: 16.748
    H6: 17.931
    H7: 18.346
    H8: 18.753
    H9: 20.508
    I1: 16.611
    I10: 21.983
    I2: 17.234
    I3: 17.78
    I4: 17.326
    I5: 18.409
    I6: 18.8
    I7: 19.216
    I8: 19.452
    I9: 21.306

quantities:
  bedding: 891.15
  "bolt 100 5/8\" × 3\"": 32
  "bolt 150 3/4\" × 3 1/2\"": 32
  "bolt 50 5/8\" × 2 1/2\"": 600
  "bolt 80 5/8\" × 2 1/2\"": 64
  "check-valve 150": 1
  compacted-fill: 3249.75
  "cross 100x100 pvc": 1
  "cross 50x50 pvc": 23
  "cross 80x80 pvc": 11
  "elbow 150 45deg pvc": 1
  "elbow 50 90deg pvc": 7
  "elbow 80 90deg pvc": 1
  excavation: 6923.88
  "flanged-adapter 100 pvc bell": 1
  "flanged-adapter 100 pvc spigot": 2
  "flanged-adapter 150 pvc bell": 3
  "flanged-adapter 50 pvc bell": 72
  "flanged-adapter 50 pvc spigot": 75
  "flanged-adapter 80 pvc bell": 7
  "flanged-adapter 80 pvc spigot": 8
  "gasket 100": 4
  "gasket 150": 4
  "gasket 50": 150
  "gasket 80": 16
  "gate-valve 100": 2
  "gate-valve 50": 75
  "gate-valve 80": 8
  haulage: 1201.77
  house-connection: 1370
  "hydrant 100": 1
  "hydrant 50": 3
  "hydrant 80": 1
  "nipple 100 pvc": 1
  "nipple 150 pvc": 1
  "nipple 50 pvc": 3
  "nipple 80 pvc": 1
  "pipe 100 pvc pvc-inventado": 615
  "pipe 150 pvc pvc-inventado": 703.97
  "pipe 50 pvc pvc-inventado": 12345
  "pipe 80 pvc pvc-inventado": 2100
  "pipe-length 100 pvc pvc-inventado, 6 m": 105
  "pipe-length 150 pvc pvc-inventado, 6 m": 120
  "pipe-length 50 pvc pvc-inventado, 6 m": 2099
  "pipe-length 80 pvc pvc-inventado, 6 m": 357
  "pipe-waste 100 pvc pvc-inventado": 12.3
  "pipe-waste 150 pvc pvc-inventado": 14.08
  "pipe-waste 50 pvc pvc-inventado": 246.9
  "pipe-waste 80 pvc pvc-inventado": 42
  plain-fill: 2712.72
  "pump P1": 1
  "reducer 100x50 pvc": 6
  "reducer 100x80 pvc": 4
  "reducer 150x100 pvc": 3
  "reducer 80x50 pvc": 41
  "tee 100x100 pvc": 6
  "tee 150x150 pvc": 2
  "tee 50x50 pvc": 32
  "tee 80x80 pvc": 12
  thrust-block: 5.57
  "valve-box 1": 23
  "valve-box 11": 9
  "valve-box 4": 3
  "valve-box 8": 12
