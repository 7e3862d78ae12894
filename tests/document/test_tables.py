"""Every table of the memoria, read from the page by its heads and units, against results.json and the hand examples."""

import math
import re
from collections import Counter

import pytest

import hydro
from support.memoria import memoria_of
from support.projects import PROJECTS, ROOT, near

EVERYTHING = ROOT / "tests" / "files" / "format-1" / "everything.yaml"
GRAVITY = 9.80665
STATUS = {"pass": "passes", "warn": "warning", "fail": "FAILS", "not-checked": "not checked"}


@pytest.fixture(scope="module")
def memoria(tmp_path_factory):
    made = {}

    def of(name):
        if name not in made:
            path = EVERYTHING if name == "everything" else PROJECTS / f"{name}.yaml"
            made[name] = memoria_of(path, tmp_path_factory.mktemp(name))
        return made[name]

    return of


def design(memoria):
    return memoria.results["scenarios"]["design"]


SOME = ["everything", "ejemplo-4-2", "bombeo", "conduccion", "pueblo"]


@pytest.mark.parametrize("name", SOME)
def test_the_nodes(memoria, name):
    m = memoria(name)
    heads = ("Node", "Demand (L/s)", "Piezometric level (m)", "Ground level (m)", "Available head (m)")
    rows = [row for row in m.table("Nodes in the design scenario", *heads) if not row[0].endswith(", inlet")]
    assert rows == [
        (node, row["demand"], row["head"], row["head"] - row["pressure"], row["pressure"])
        for node, row in design(m)["nodes"].items()
    ]
    numbers = dict(m.table("Nodes in the design scenario", "Node", "Crucero"))
    assert all(numbers[node] == one["number"] for node, one in m.results["cruceros"].items() if node in numbers)


@pytest.mark.parametrize("name", SOME)
def test_the_pipes(memoria, name):
    m = memoria(name)
    heads = ("Link", "L (m)", "Dint (mm)", "Q (L/s)", "V (m/s)", "Re", "h (m)")
    expected = []
    for pipe, data in m.results["pipes"].items():
        row = design(m)["links"][pipe]
        loss = "closed" if row["status"] == "closed" else row["headloss"]
        expected.append(
            (pipe, data["length"], data["inner_diameter"], row["flow"], row["velocity"], row["reynolds"], loss)
        )
    assert m.table("Pipes in the design scenario", *heads) == expected


def test_a_pipe_s_loss_follows_from_its_row_and_from_its_nodes(memoria):
    m = memoria("pueblo")
    levels = dict(m.table("Nodes in the design scenario", "Node", "Piezometric level (m)"))
    rows = m.table("Pipes in the design scenario", "From", "To", "L (m)", "Dint (mm)", "Q (L/s)", "f", "h (m)")
    for start, end, *figures in rows[1:]:  # the first has local losses
        length, bore, flow, factor, loss = (cell.number for cell in figures)
        velocity = flow / 1e3 / (math.pi * (bore / 1e3) ** 2 / 4)
        by_hand = factor * length / (bore / 1e3) * velocity * abs(velocity) / (2 * GRAVITY)
        assert loss == pytest.approx(by_hand, rel=0.005, abs=0.001)
        assert loss == near(levels[start].number - levels[end].number, 0.011)


def test_example_4_2_is_the_book_s(memoria):
    m = memoria("ejemplo-4-2")
    flows = [46.323, 53.677, 20.592, 25.731, 20.592, 6.567, 20.994, 32.683, 27.159, 40.158, 7.909, 19.25, 8.067, 10.75]
    assert m.table("Pipes in the design scenario", "Q (L/s)") == [(near(flow, 0.002),) for flow in (*flows, -2.683)]
    sizes = [250, 250, 200, 200, 200, 150, 200, 200, 200, 200, 150, 150, 150, 150, 100]
    assert m.table("Diameter of each pipe", "Commercial size") == [(f"{size} mm",) for size in sizes]
    assert m.table("Diameter of each pipe", "Q (L/s)", "Theoretical diameter (mm)")[0] == (50, 1030 * math.sqrt(0.05))
    levels = [656.533, 655.775, 655.016, 655.388, 656.174, 653.796, 653.285, 652.360, 654.172, 653.648, 657.68]
    assert m.table("Nodes in the design scenario", "Piezometric level (m)") == [(near(h, 0.006),) for h in levels]
    pieces = m.table("Quantities", "Item", "Diameter", "Quantity")
    gibaults = [(size, count) for item, size, count in pieces if item.startswith("Gibault")]
    assert gibaults == [("250 mm (10″)", 4), ("200 mm (8″)", 14), ("150 mm (6″)", 10), ("100 mm (4″)", 2)]


def test_the_first_corrections_of_hardy_cross_are_the_book_s(memoria):
    m = memoria("ejemplo-4-2")
    heads = ("Own loop", "Q (L/s)", "hf (m)", "hf/Q (m·s/L)", "Own ΔQ (L/s)", "Common ΔQ (L/s)", "Corrected Q (L/s)")
    rows = m.table("Correction of flows, iteration 1", *heads)
    loops = [frozenset(path.split(" – ")) for (path,) in m.table("Loops", "Path")]
    book = {"CDEB": -0.708, "DJKE": -4.187, "JIHK": 2.523, "BEFA": 0, "EKHGF": -4.098}
    sums = [row for row in rows if row[0] == "Σ"]
    assert dict(zip(loops, (row[4] for row in sums), strict=True)) == {
        frozenset(nodes): near(value, 0.002) for nodes, value in book.items()
    }
    for numeral, total in zip(("I", "II", "III", "IV", "V"), sums, strict=True):
        own = [[float(cell or 0) for cell in row[1:]] for row in rows if row[0] == numeral]
        assert total[2] == near(sum(row[1] for row in own), 0.003)
        assert total[4] == near(-total[2].number / (1.85 * total[3].number), 0.01)
        for flow, loss, ratio, correction, common, corrected in own:
            assert (ratio, corrected) == (near(loss / flow, 2e-4), near(flow + correction + common, 0.002))


def test_the_correction_of_heads_follows_from_its_rows(memoria):
    m = memoria("everything")
    heads = ("Node", "Link", "hf (m)", "Q (L/s)", "Q/hf (L/s/m)", "H (m)", "ΔH (m)", "Corrected H (m)")
    arriving = 0
    for node, link, loss, flow, ratio, head, correction, corrected in m.table(
        "Correction of heads, iteration 1", *heads
    ):
        if node == "Σ":
            assert (flow, corrected) == (near(arriving, 0.003), near(head.number + correction.number, 0.002))
            arriving = 0
            continue
        arriving += flow.number
        if link != "(demand)":
            assert ratio.number == pytest.approx(flow.number / loss.number, rel=0.01)


def test_the_series_and_parallel_are_the_book_s(memoria):
    rows = memoria("serie-paralelo").table("Reduction of the system between A and D", "Element", "R", "Q (L/s)")
    book = {"1": (12739.1, 8.733415), "2": (47643.6, 8.733415), "3": (15923.9, 4.476879)}
    book |= {"4": (99997.1, 1.660058), "5": (43673.3, 2.596477), "P1": (95.217**1.852, 8.733415)}
    book["S2"] = (65002.06, 8.733415)
    assert {name: row for name, *row in rows} == {
        name: [pytest.approx(resistance, rel=1e-3), flow] for name, (resistance, flow) in book.items()
    }


@pytest.mark.parametrize("name", ["everything", "ejemplo-4-2", "conduccion"])
def test_the_sizes(memoria, name):
    m = memoria(name)
    assert m.table("Diameter of each pipe", "Link", "Theoretical diameter (mm)", "Bore (mm)") == [
        (pipe, row["theoretical_diameter"], row["inner_diameter"]) for pipe, row in m.results["pipes"].items()
    ]


def test_the_comparison_of_sizings(memoria):
    m = memoria("pueblo")
    assert m.table("Comparison with Dupuit's rule", "Method", "Length times diameter (m²)") == [
        ("Least cost", m.results["sizing"]["objective"]),
        ("Dupuit", m.results["sizing"]["dupuit"]),
    ]


def test_the_data_are_those_typed(memoria):
    m = memoria("everything")
    heads = ("Node", "Ground level (m)", "Water level (m)", "Minimum depth (m)", "Maximum depth (m)")
    assert m.table("Reservoirs and tanks", *heads) == [("Pozo", 896, 900, None, None), ("Tanque", 940, 942, 0.2, 5)]
    criteria = {name: row for name, *row in m.table("Design criteria", "Criterion", "Limit", "Source")}
    assert criteria["Minimum pressure"] == ["10 m", "Given by the project"]
    assert criteria["Maximum velocity"] == ["3 m/s", "Given by the project"]
    assert criteria["Maximum static pressure"] == ["70 m", "NB 689"]
    data = set(dict(m.table("General data", "Parameter", "Value")).values())
    assert {"18 °C", "900 m", "100 L/hab/d", "5 L/s", "2 %", "13 %"} <= data
    assert m.table("Friction coefficients", "Material", "Coefficient (mm)", "Pipes") == [("PVC", 0.0015, 6)]
    assert m.table("Pipe catalogues", "Sizes") == [("80; 100; 150; 200 mm",)]
    heads = ("Scenario", "Demand factor", "Extra demand (L/s)", "Closed")
    assert m.table("Scenarios", *heads) == [("Design", 1, "", ""), ("incendio", 0.65, "B: 5", "A10")]


def test_the_population_and_its_demand(memoria):
    m = memoria("everything")
    assert m.table("Censuses", "Year", "People") == [(2001, 700), (2012, 860)]
    arithmetic, geometric, *_ = m.table("Population in 2040 by each method", "Yearly rate (%)", "People")
    assert arithmetic == (100 * 160 / 11 / 860, 860 + 160 / 11 * 28)
    assert geometric == (100 * ((860 / 700) ** (1 / 11) - 1), 860 * (860 / 700) ** (28 / 11))
    peak = m.results["demand"]["peak_hour"]
    assert m.table("Demand allocated to each node", "Node", "Houses", "Demand (L/s)") == [
        (node, houses, peak * houses / 190) for node, houses in (("A", 60), ("B", 90), ("010", 40), ("Total", 190))
    ]


def test_the_mass_curve_gives_the_regulation(memoria):
    m = memoria("everything")
    rows = m.table("Mass curve", "Supply (%)", "Demand (%)", "Difference (%)", "Running total (%)")
    assert [row[0] for row in rows] == [0] * 6 + [200] * 12 + [0] * 6
    running = 0
    for supply, demand, difference, total in rows:
        running += supply.number - demand.number
        assert (difference, total) == (near(supply.number - demand.number, 0.1), near(running, 0.1))
    totals = [row[3].number for row in rows]
    assert 0.036 * (max(totals) - min(totals)) == near(m.results["storage"]["coefficient"], 0.005)


def test_the_local_losses_and_the_service_en_route(memoria):
    m = memoria("everything")
    links = design(m)["links"]
    assert m.table("Fittings that cause a loss", "Link", "Number", "K") == [("subida", 1, 2.75)]
    local = {name: k * links[name]["velocity"] ** 2 / (2 * GRAVITY) for name, k in (("subida", 2.75), ("bajada", 1.5))}
    assert m.table("Friction and local losses", "Link", "hf (m)", "hm (m)") == [
        (name, links[name]["headloss"] - loss, loss) for name, loss in local.items()
    ]
    first = links["AB"]["flow"]
    # The usual rule, the last flow and 0.55 of what is served, is within a few percent of the integral.
    assert m.table("Pipes with service en route", "First flow (L/s)", "Last flow (L/s)", "Equivalent flow (L/s)") == [
        (first, first - 0.8, pytest.approx(first - 0.45 * 0.8, rel=0.02))
    ]
    assert m.table("Control valves", "Valve", "D (mm)", "Setting", "Q (L/s)", "h (m)") == [
        ("V", 80, "15,00 m", links["V"]["flow"], links["V"]["headloss"])
    ]


def test_a_line_s_chainage_runs_through_its_pipes(memoria):
    m = memoria("conduccion")
    levels = ("Axis level (m)", "Piezometric level (m)", "Pressure on the axis (m)", "Static pressure (m)")
    stations = [row for row in m.results["profiles"] if (row["pipe"], row["station"]) != ("T2", 0)]
    assert m.table("Stations of T1, T2", "Link", "Station (m)", *levels) == [
        tuple(row[key] for key in ("pipe", "station", "axis", "head", "pressure", "static_pressure"))
        for row in stations
    ]
    chainages = ["0+000", "0+300", "0+700", "1+100", "1+500", "1+900", "2+400", "2+800", "3+107"]
    assert m.table("Stations of T1, T2", "Chainage (km+m)") == [(f"{text}.00",) for text in chainages]
    # 160 psi is 112.5 m. The hollows stand 1900 − 1861 and 1900 − 1838 at rest.
    heads = ("Link", "Pipe", "Diameter", "Maximum pressure (m)", "Class (m)", "Remark")
    assert m.table("Class of the pipe against its greatest pressure", *heads) == [
        ("T1", "PVC SDR 26", "8″", 39, 112.5, "passes"),
        ("T2", "PVC SDR 26", "6″", 62, 112.5, "passes"),
    ]


@pytest.mark.parametrize("name", ["everything", "bombeo"])
def test_the_pumps(memoria, name):
    m = memoria(name)
    heads = ("Pump", "Q (L/s)", "H (m)", "Shaft power (kW)", "NPSH available (m)")
    rows = {
        scenario: [
            (pump, row["flow"], row["head"], row["shaft_power"], row["npsh_available"])
            for pump, row in state["pumps"].items()
            if row["flow"]
        ]
        for scenario, state in m.results["scenarios"].items()
    }
    assert m.table("Duty point of each pump", *heads) == rows.pop("design")
    assert m.table("Duty points in the other scenarios", "Scenario", *heads) == [
        (scenario, *row) for scenario, pumps in rows.items() for row in pumps
    ]
    motors = [(pump["motor_hp"],) for pump in m.results["envelope"]["pumps"].values()]
    assert m.table("Duty point of each pump", "Motor (HP)") == motors


def test_the_main_and_its_surge(memoria):
    m = memoria("bombeo")
    links, envelope = design(m)["links"], m.results["envelope"]["pipes"]
    velocity = links["impulsión"]["velocity"]
    assert m.table("Pipes of the discharge of B1", "Dint (mm)", "V (m/s)", "Unwin's limit (m/s)") == [
        (246.8, velocity, 0.6 + 1.45 * 0.2468)
    ]
    # Korteweg's wave speed, for water of 2.2 GPa in polyethylene of 1 GPa.
    speed = math.sqrt(2.2e9 / 998.2 / (1 + 2.2 * 246.8 / 16.6))
    surge, pressure = speed * velocity / GRAVITY, design(m)["nodes"]["D"]["pressure"]
    heads = ("Link", "e (mm)", "a (m/s)", "V (m/s)", "ΔH (m)", "p (m)")
    row = ("impulsión", 16.6, speed, velocity, surge, pressure)
    assert m.table("Rise of pressure in each pipe", *heads, "pmax (m)")[0] == (*row, pressure + surge)
    assert m.table("Fall of pressure in each pipe", *heads, "pmin (m)") == [(*row, pressure - surge)]
    assert m.table("Rise of pressure in each pipe", "Link", "pmax (m)", "Limit (m)") == [
        (name, envelope[name]["surge_max"], envelope[name]["rating"]) for name in ("impulsión", "succión")
    ]


def test_the_extended_period(memoria):
    m, period = memoria("everything"), hydro.analyze(hydro.load(EVERYTHING)).results()["extended_period"]
    pump = period["pumps"]["P1"]
    assert m.table("Pumping energy", "Pump", "Running (h)", "Volume (m³)", "Energy (kWh)", "Cost") == [
        ("P1", 4, pump["volume"], pump["energy"], 0.9 * pump["energy"]),
        ("Total", "", "", "", period["energy_cost"]),
    ]
    ((heads, rows),) = m.tables["Least and greatest pressure at each node"]
    assert heads == ["Node", "Minimum pressure (m)", "Time", "Maximum pressure (m)", "Time"]
    assert [row[0] for row in rows] == ["S", "A", "B", "010", "C", "D"]
    # The tank only rises, and the rule lowers the valve from 15 to 12 m at the third hour.
    rising = period["nodes"]["S"]["pressure"]
    assert rows[0] == ["S", rising[0], "0:00", rising[-1], "4:00"]
    assert rows[4] == ["C", 12, "3:00", 15, "0:00"]


@pytest.mark.parametrize("name", SOME)
def test_the_checks(memoria, name):
    m = memoria(name)
    rows = m.table("Compliance with the criteria", "Limit", "Worst value", "Where", "Remark")
    assert [(*row[:2], re.split("[,;]", row[2])[0], row[3].split(" (")[0]) for row in rows] == [
        (check["limit"], check["value"], check["element"] or "", STATUS[check["status"]])
        for check in m.results["checks"]
    ]


def test_each_check_has_its_unit_and_state(memoria):
    m = memoria("everything")
    rows = {name: row for name, *row in m.table("Compliance with the criteria", "Criterion", "Unit", "State")}
    assert rows["Minimum pressure"] == ["m", "extended period, at 3:00"]
    assert rows["Maximum static pressure"] == ["m", "at rest"]
    assert rows["Maximum velocity"][0] == "m/s"
    # The pump stands at its shut-off head against the closed main.
    assert rows["Maximum pressure"] == rows["Flange class"] == ["m", "subida out of service"]
    caption = "Least pressure, and what does not pass, in each kind of state"
    assert m.table(caption, "Criterion", "Limit", "Worst value", "State")[:2] == [
        ("Minimum pressure", 10, 15, "design"),
        ("Minimum pressure", 5, 15, "incendio"),
    ]


def test_the_scenarios_fires_and_outages(memoria):
    m = memoria("everything")
    first, second = (state["nodes"] for state in m.results["scenarios"].values())
    assert m.table("Pressure by scenario", "Node", "Design (m)", "incendio (m)") == [
        (node, first[node]["pressure"], second[node]["pressure"]) for node in ("S", "A", "B", "010", "C", "D")
    ]
    for kind in ("pipe", "segment"):
        caption = f"{kind.title()}s whose closure matters most"
        rows = m.table(caption, "Out of service", "Minimum pressure (m)", "Where", "Demand lost (L/s)")
        assert [(name.split(":")[0], *rest) for name, *rest in rows] == [
            (case["id"], case["min_pressure"], case["node"] or case["pipe"], case["lost_demand"])
            for case in m.results["outages"]
            if case["kind"] == kind
        ]
    m = memoria("pueblo")
    assert m.table("Hydrants, the weakest first", "Hydrant", "Minimum pressure (m)", "Flow available (L/s)") == [
        (case["id"], case["min_pressure"], case["available_flow"]) for case in m.results["fire"]
    ]


@pytest.mark.parametrize("name", SOME)
def test_the_quantities(memoria, name):
    m = memoria(name)
    units = {"m": "m", "m3": "m³", "each": "each"}
    rows = [row for row in m.table("Quantities", "Unit", "Quantity") if row[0]]
    assert rows == [(units[row["unit"]], row["quantity"]) for row in m.results["quantities"]]
    lengths = [row["quantity"] for row in m.results["quantities"] if row["item"] == "pipe"]
    assert m.table("Length of pipe by diameter", "Length (m)") == [(length,) for length in (*lengths, sum(lengths))]


def test_the_blocks_and_trenches_follow_from_their_rows(memoria):
    m, totals = memoria("everything"), Counter()
    counted = {row["item"]: row["quantity"] for row in m.results["quantities"]}
    heads = ("p (kgf/m²)", "D (mm)", "T (kgf)", "Height (m)", "Width (m)", "Length (m)", "Volume (m³)")
    for piece, *cells in m.table("Thrust blocks", "Piece", *heads):
        pressure, diameter, thrust, height, width, length, volume = (cell.number for cell in cells)
        if piece.startswith(("Tee", "Gate valve")):
            assert thrust == near(pressure * math.pi * (diameter / 1e3) ** 2 / 4, 1)
        assert volume == near(height * width * length, 0.001)
        totals["thrust-block"] += volume
    heads = ("L (m)", "Width (m)", "Depth (m)", "Excavation (m³)", "Bedding (m³)", "Haulage (m³)")
    for cells in m.table("Trench volumes", *heads):
        length, width, depth, dug, bedding, hauled = (cell.number for cell in cells)
        assert (dug, bedding) == (pytest.approx(length * width * depth, rel=0.005), near(length * width * 0.1, 0.01))
        totals.update({"excavation": dug, "bedding": bedding, "haulage": hauled})
    assert totals == {item: near(counted[item], 0.03) for item in ("thrust-block", "excavation", "bedding", "haulage")}


def test_the_budget(memoria):
    m = memoria("everything")
    *rows, before_tax, tax, total = m.table("Priced schedule of items", "Quantity", "Unit price", "Amount")
    cost = m.results["cost"]
    assert (before_tax[2], tax[1:], total[2]) == (cost["subtotal"], (13, cost["tax"]), cost["total"])
    assert [row[0] for row in rows if row[0]] == [row["quantity"] for row in m.results["quantities"]]
    priced = [[cell.number for cell in row] for row in rows if row[0] and row[1] != "—"]
    assert [amount for _, _, amount in priced] == [near(quantity * price, 0.006) for quantity, price, _ in priced]
    assert sum(amount for _, _, amount in priced) == near(cost["subtotal"], 0.005)


def test_a_calculation_s_table(memoria):
    m = memoria("bombeo")
    factors = dict(m.table("Friction factor", "Formula", "Friction factor"))
    reynolds = 4 * 0.066 / (math.pi * 0.2468 * 1.0034e-6)
    assert factors["Swamee-Jain"] == near(0.25 / math.log10(0.007 / 246.8 / 3.7 + 5.74 / reynolds**0.9) ** 2, 2e-6)
