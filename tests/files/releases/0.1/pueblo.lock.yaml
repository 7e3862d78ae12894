# Diseño aprobado, escrito por `hydro lock`. Guárdelo en git y edite solo `tolerance`.
# Diámetros en mm, gastos en L/s y presiones en m.
hydro: 1

tolerance:
  flow: 0.01
  pressure: 0.01
  quantity: 0.01

diameters:
  A1-A2: 100
  A1-B1: 150
  A10-B10: 50
  A2-A3: 100
  A2-B2: 50
  A3-A4: 100
  A3-B3: 50
  A4-A5: 100
  A4-B4: 50
  A5-A6: 100
  A5-B5: 50
  A6-A7: 80
  A6-B6: 50
  A7-A8: 50
  A7-B7: 50
  A8-A9: 50
  A8-B8: 50
  A9-A10: 50
  A9-B9: 50
  Alimentación: 200
  B1-B2: 50
  B1-C1: 100
  B10-C10: 50
  B2-B3: 50
  B2-C2: 50
  B3-B4: 50
  B3-C3: 50
  B4-B5: 50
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
  C1-D1: 100
  C10-D10: 50
  C2-C3: 50
  C2-D2: 50
  C3-C4: 50
  C3-D3: 50
  C5-C6: 50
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
  D1-E1: 100
  D10-E10: 50
  D2-D3: 50
  D2-E2: 50
  D3-E3: 50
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
  E1-F1: 100
  E10-F10: 50
  E2-E3: 50
  E2-F2: 50
  E3-E4: 50
  E3-F3: 50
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
  F4-F5: 50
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
  G1-H1: 50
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
    A1-A2: 17.019
    A1-B1: 20.723
    A10-B10: 0.489
    A2-A3: 14.837
    A2-B2: 1.788
    A3-A4: 13.006
    A3-B3: 1.436
    A4-A5: 11.887
    A4-B4: 0.725
    A5-A6: 9.156
    A5-B5: 2.337
    A6-A7: 5.717
    A6-B6: 3.045
    A7-A8: 3.158
    A7-B7: 2.164
    A8-A9: 1.737
    A8-B8: 1.026
    A9-A10: 0.746
    A9-B9: 0.597
    Alimentación: 37.999
    B1-B2: 3.313
    B1-C1: 17.034
    B10-C10: 0.783
    B2-B3: 2.478
    B2-C2: 2.11
    B3-B4: 1.998
    B3-C3: 1.402
    B4-B5: 3.056
    B4-C4: -0.847
    B5-C5: 5.016
    B6-B7: 0.769
    B6-C6: 1.9
    B7-B8: 2.539
    B8-B9: 1.522
    B8-C8: 1.53
    B9-B10: 0.669
    B9-C9: 0.935
    C1-C2: 2.543
    C1-D1: 14.115
    C10-D10: 0.898
    C2-C3: 1.972
    C2-D2: 2.168
    C3-C4: 1.103
    C3-D3: 1.757
    C5-C6: 2.502
    C5-D5: 2.139
    C6-C7: 2.218
    C6-D6: 1.67
    C7-C8: 0.935
    C7-D7: 0.889
    C8-C9: 1.02
    C8-D8: 0.931
    C9-C10: 0.491
    C9-D9: 0.951
    D1-D2: 2.211
    D1-E1: 11.528
    D10-E10: 0.933
    D2-D3: 1.588
    D2-E2: 2.278
    D3-E3: 2.97
    D4-D5: 0.413
    D4-E4: -0.669
    D5-D6: 2.157
    D6-D7: 1.741
    D6-E6: 1.573
    D7-D8: 0.97
    D7-E7: 1.146
    D8-D9: 1.036
    D8-E8: 0.352
    D9-D10: 0.411
    D9-E9: 1.064
    E1-E2: 2.375
    E1-F1: 8.778
    E10-F10: 0.662
    E2-E3: 2.341
    E2-F2: 1.798
    E3-E4: 2.707
    E3-F3: 2.09
    E4-F4: 1.662
    E5-E6: 0.036
    E5-F5: -0.293
    E6-F6: 1.233
    E7-E8: -0.095
    E7-F7: 0.865
    E9-E10: 0.105
    E9-F9: 0.583
    F1-F2: 2.515
    F1-G1: 5.887
    F10-G10: 0.546
    F2-F3: 2.551
    F2-G2: 1.249
    F3-F4: 2.419
    F3-G3: 1.709
    F4-F5: 2.285
    F4-G4: 1.283
    F5-F6: 1.145
    F5-G5: 0.334
    F6-F7: 1.141
    F6-G6: 0.723
    F7-F8: 0.902
    F7-G7: 0.591
    F8-F9: 0.822
    F8-G8: -0.315
    F9-F10: 0.26
    F9-G9: 0.632
    G1-G2: 1.945
    G1-H1: 3.566
    G10-H10: 0.258
    G2-G3: 2.799
    G3-G4: 2.156
    G3-H3: 1.838
    G4-G5: 1.899
    G4-H4: 1.026
    G5-G6: 1.319
    G5-H5: 0.4
    G6-G7: 1.065
    G6-H6: 0.464
    G7-G8: 0.572
    G7-H7: 0.571
    G9-G10: 0.088
    G9-H9: 0.168
    H1-H2: 1.77
    H1-I1: 1.42
    H10-I10: 0.066
    H2-H3: 0.986
    H2-I2: 0.389
    H3-H4: 1.589
    H3-I3: 0.721
    H4-H5: 1.633
    H4-I4: 0.469
    H5-H6: 1.342
    H5-I5: 0.177
    H6-H7: 1.117
    H6-I6: 0.176
    H7-H8: 0.967
    H7-I7: 0.206
    H8-H9: 0.556
    H8-I8: 0.016
    H9-H10: 0.183
    H9-I9: 0.028
    I1-I2: 1.163
    I2-I3: 1.158
    I3-I4: 1.485
    I4-I5: 1.56
    I5-I6: 1.342
    I6-I7: 1.124
    I7-I8: 0.936
    I8-I9: 0.557
    I9-I10: 0.191
    Impulsión: 29.419
    P1: 29.419

pressures:
  design:
    A1: 23.034
    A10: 16.429
    A2: 21.176
    A3: 19.213
    A4: 19.071
    A5: 18.02
    A6: 18.288
    A7: 18.205
    A8: 15.517
    A9: 16.084
    B1: 23.629
    B10: 17.223
    B2: 21.146
    B3: 19.714
    B4: 18.862
    B5: 17.762
    B6: 16.627
    B7: 16.958
    B8: 15.531
    B9: 16.135
    Brocal: 28.356
    C1: 20.697
    C10: 17.684
    C2: 20.664
    C3: 19.445
    C4: 20.737
    C5: 17.548
    C6: 16.579
    C7: 15.628
    C8: 15.749
    C9: 17.207
    D1: 20.053
    D10: 18.279
    D2: 19.813
    D3: 19.646
    D4: 16.122
    D5: 17.131
    D6: 16.466
    D7: 15.829
    D8: 16.824
    D9: 17.569
    E1: 19.904
    E10: 19.252
    E2: 19.128
    E3: 17.702
    E4: 16.505
    E5: 15.348
    E6: 16.046
    E7: 16.46
    E8: 17.064
    E9: 17.558
    F1: 19.278
    F10: 19.574
    F2: 19.288
    F3: 17.742
    F4: 16.4
    F5: 16.355
    F6: 16.513
    F7: 17.674
    F8: 17.617
    F9: 18.315
    G1: 18.928
    G10: 20.246
    G2: 19.342
    G3: 17.392
    G4: 16.928
    G5: 16.7
    G6: 17.304
    G7: 17.427
    G8: 18.267
    G9: 19.35
    H1: 17.298
    H10: 21.311
    H2: 16.526
    H3: 17.21
    H4: 16.942
    H5: 17.226
    H6: 18.308
    H7: 18.689
    H8: 19.086
    H9: 20.833
    I1: 17.413
    I10: 22.308
    I2: 18.055
    I3: 18.602
    I4: 18.043
    I5: 18.907
    I6: 19.19
    I7: 19.565
    I8: 19.785
    I9: 21.632

quantities:
  bedding: 885.53
  "bolt 100 5/8\" × 3\"": 32
  "bolt 150 3/4\" × 3 1/2\"": 24
  "bolt 200 3/4\" × 3 1/2\"": 8
  "bolt 50 5/8\" × 2 1/2\"": 656
  "bolt 80 5/8\" × 2 1/2\"": 8
  "check-valve 150": 1
  compacted-fill: 3221.71
  "cross 50x50 pvc": 34
  "cross 80x80 pvc": 1
  "elbow 200 45deg pvc": 1
  "elbow 50 90deg pvc": 7
  "elbow 80 90deg pvc": 1
  excavation: 6648.04
  "flanged-adapter 100 pvc bell": 2
  "flanged-adapter 100 pvc spigot": 2
  "flanged-adapter 150 pvc bell": 2
  "flanged-adapter 200 pvc bell": 1
  "flanged-adapter 50 pvc bell": 78
  "flanged-adapter 50 pvc spigot": 82
  "flanged-adapter 80 pvc spigot": 1
  "gasket 100": 4
  "gasket 150": 3
  "gasket 200": 1
  "gasket 50": 164
  "gasket 80": 2
  "gate-valve 100": 2
  "gate-valve 50": 82
  "gate-valve 80": 1
  haulage: 1196.16
  house-connection: 1370
  "hydrant 50": 4
  "hydrant 80": 1
  "nipple 200 pvc": 1
  "nipple 50 pvc": 4
  "nipple 80 pvc": 1
  "pipe 100 pvc pvc-inventado": 930
  "pipe 150 pvc pvc-inventado": 377.84
  "pipe 200 pvc pvc-inventado": 311.13
  "pipe 50 pvc pvc-inventado": 13750
  "pipe 80 pvc pvc-inventado": 395
  "pipe-length 100 pvc pvc-inventado, 6 m": 159
  "pipe-length 150 pvc pvc-inventado, 6 m": 65
  "pipe-length 200 pvc pvc-inventado, 6 m": 53
  "pipe-length 50 pvc pvc-inventado, 6 m": 2338
  "pipe-length 80 pvc pvc-inventado, 6 m": 68
  "pipe-waste 100 pvc pvc-inventado": 18.6
  "pipe-waste 150 pvc pvc-inventado": 7.56
  "pipe-waste 200 pvc pvc-inventado": 6.22
  "pipe-waste 50 pvc pvc-inventado": 275
  "pipe-waste 80 pvc pvc-inventado": 7.9
  plain-fill: 2469.39
  "pump P1": 1
  "reducer 100x50 pvc": 9
  "reducer 100x80 pvc": 2
  "reducer 150x100 pvc": 1
  "reducer 150x50 pvc": 1
  "reducer 200x100 pvc": 1
  "reducer 200x150 pvc": 1
  "reducer 80x50 pvc": 12
  "tee 100x100 pvc": 9
  "tee 150x150 pvc": 1
  "tee 200x200 pvc": 1
  "tee 50x50 pvc": 36
  "tee 80x80 pvc": 5
  thrust-block: 5.06
  "valve-box 1": 25
  "valve-box 11": 9
  "valve-box 4": 2
  "valve-box 8": 12
