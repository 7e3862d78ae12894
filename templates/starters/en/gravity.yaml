# yaml-language-server: $schema=hydro.schema.json
# A gravity line. Put your data in place of these examples and run `hydro build`.
hydro: 1
project:
  name: My gravity line
  language: en
  altitude: 1200 # limits a siphon's vacuum

headloss: darcy-weisbach
criteria: {max_velocity: 3}
sizing: {method: available-head} # the size that spends the fall

reservoirs:
  Intake: {head: 1250, elevation: 1249}
  Tank: {head: 1215, elevation: 1213}

network:
  pipes:
    Main:
      from: Intake
      to: Tank
      catalog: hdpe-sdr17
      diameter: auto
      design_flow: 12 # L/s; the tank's inlet spends the head that is left
      minor_losses: {entrance: 1, exit: 1}
      profile: # station, axis level and ground level; or a table: `profile: profile.csv`
        - [0, 1248, 1249]
        - [500, 1219, 1220]
        - [900, 1224, 1225]
        - [1500, 1199, 1200]
        - [2000, 1212, 1213]

fittings: {rules: field} # counts the pieces that a fitter orders
