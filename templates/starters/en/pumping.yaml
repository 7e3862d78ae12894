# yaml-language-server: $schema=hydro.schema.json
# A pumping line. Put your data in place of these examples and run `hydro build`.
hydro: 1
project:
  name: My pumping line
  language: en
  altitude: 500 # decides the NPSH available

headloss: hazen-williams
sizing: {method: bresse}

reservoirs:
  Sump: {head: 498}
  Tank: {head: 535}

network:
  defaults: {catalog: pvc-rd26, diameter: auto}
  nodes: # the pump's inlet and outlet
    S: {elevation: 500}
    D: {elevation: 500}
  pipes:
    Suction: {from: Sump, to: S, length: 6, minor_losses: {foot-valve-with-strainer: 1, bend-90: 1}}
    Discharge: {from: D, to: Tank, length: 800, minor_losses: {check-valve: 1, gate-valve: 1, exit: 1}}

pumps:
  # With flow, the head is the answer. Once a pump is chosen, give `curve: [[flow, head], ...]` in its place.
  B1: {from: S, to: D, flow: 15, efficiency: 0.70, npsh_required: 3, rpm: 3500}

fittings: {rules: field} # counts the pieces that a fitter orders
