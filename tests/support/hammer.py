"""A gravity line and a pumping main that the tests of water hammer change, and their answers by hand."""

import math

import numpy as np
import yaml
from scipy.integrate import solve_ivp

G, AREA = 9.80665, math.pi / 4 * 0.2**2
ATMOSPHERE, VAPOUR = 101325 / (998.204 * G), (2339.2 - 101325) / (998.204 * G)  # m, at sea level and 20 °C
PIPE, EVENT = "network.pipes.P", "transients.e"

# With almost no friction, so that the classic results hold. A wave crosses it in 1 s.
LINE = yaml.safe_load("""
headloss: {formula: darcy-weisbach, friction: 0.00001}
reservoirs: {R: {head: 100, elevation: 0}}
network:
  defaults: {wave_speed: 1000, diameter: 200}
  nodes: {V: {elevation: 0, demand: 15}}
  pipes: {P: {from: R, to: V, length: 1000}}
transients:
  e: {duration: 10, close: {V: {time: 0}}}
""")

MAIN = yaml.safe_load("""
headloss: {formula: darcy-weisbach, friction: 0.018}
reservoirs: {R: {head: 100}, T: {head: 160, elevation: 100}}
pumps: {B: {from: R, to: D, flow: 35, efficiency: 0.7}}
network:
  defaults: {wave_speed: 1000, diameter: 200}
  nodes: {D: {elevation: 100}}
  pipes: {P: {from: D, to: T, length: 2000}}
transients:
  e: {duration: 90, trip: [B]}
""")


def joukowsky(litres, speed=1000, area=AREA):
    return speed * litres / 1e3 / (G * area)


def extremes(results, node):
    row = results["transients"]["e"]["nodes"][node]
    return row["max_head"], row["min_head"]


def worked(results, node):
    return results["transients"]["e"]["protection"][node]


def history(results, node):
    series = results["transients"]["e"]["history"]
    return np.array(series["time"]), np.array(series["head"][node])


def allievi(opening, litres=15, head=100, until=10, period=2, rate=400):
    """The head at a frictionless line's outlet: H(t) + H(t − 2L/a) − 2·H₀ = B·(Q(t − 2L/a) − Q(t))."""
    rise, back = joukowsky(litres), period * rate
    heads, shares = [head] * back, [opening(0)] * back
    for step in range(until * rate):
        known = 2 * head - heads[-back] + rise * shares[-back]
        half = rise * opening(step / rate) / math.sqrt(head) / 2
        rooted = math.sqrt(half**2 + known) - half
        heads.append(rooted**2)
        shares.append(opening(step / rate) * rooted / math.sqrt(head))
    return max(heads), min(heads)


def rigid_column(air, exponent=1.2, k_in=0.0, k_out=0.0):
    """MAIN behind a vessel: its greatest and least head, and the most air."""
    friction, flow = 0.018 * 2000 / 0.2 / (2 * G * AREA**2), 0.035
    absolute = 60 + friction * flow**2 + ATMOSPHERE

    def head(flow, volume):
        entry = np.where(flow > 0, k_out, k_in) / (2 * G * AREA**2)
        return 100 - ATMOSPHERE + absolute * (air / volume) ** exponent - entry * flow * abs(flow)

    def change(time, state):
        return G * AREA / 2000 * (head(*state) - 160 - friction * state[0] * abs(state[0])), state[0]

    flows, volumes = solve_ivp(change, (0, 150), (flow, air), max_step=0.1).y
    return float(head(flows, volumes).max()), float(head(flows, volumes).min()), float(volumes.max())
