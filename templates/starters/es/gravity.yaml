# yaml-language-server: $schema=hydro.schema.json
# Una conducción por gravedad. Cambie estos datos de ejemplo por los suyos y ejecute `hydro build`.
hydro: 1
project:
  name: Mi línea de conducción
  language: es
  altitude: 1200 # limita el vacío de un sifón

headloss: darcy-weisbach
criteria: {max_velocity: 3}
sizing: {method: available-head} # el diámetro que gasta el desnivel

reservoirs:
  Captación: {head: 1250, elevation: 1249}
  Tanque: {head: 1215, elevation: 1213}

network:
  pipes:
    Conducción:
      from: Captación
      to: Tanque
      catalog: hdpe-sdr17
      diameter: auto
      design_flow: 12 # L/s; la entrada al tanque gasta la carga que sobra
      minor_losses: {entrance: 1, exit: 1}
      profile: # cadenamiento, cota del eje y cota del terreno; o una tabla: `profile: perfil.csv`
        - [0, 1248, 1249]
        - [500, 1219, 1220]
        - [900, 1224, 1225]
        - [1500, 1199, 1200]
        - [2000, 1212, 1213]

fittings: {rules: field} # cuenta las piezas que se piden en obra
