"""The page in Chromium. Set HYDRO_BROWSER to its program where it is not on the PATH."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from support.edits import edited
from support.projects import PROJECTS, command, near, network
from support.viewing import STREET, loss, viewing

BROWSER = os.environ.get("HYDRO_BROWSER") or shutil.which("chromium") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(not BROWSER, reason="Chromium is absent")
expect.set_options(timeout=30_000)

AT_A = 40 - loss(20, 1000, 150)
TIMED = edited(
    STREET,
    {
        "scenarios.night.demand_factor": 0.5,
        "patterns.day": [1, 1.2, 0.25],
        "times.duration": 2,
        "network.nodes.A.pattern": "day",
        "network.nodes.B.pattern": "day",
    },
)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def page(browser):
    """It must raise no error, and ask nothing of another machine."""
    page, faults, asked = browser.new_page(viewport={"width": 1280, "height": 800}), [], []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.on("request", lambda request: asked.append(request.url))
    yield page
    page.close()
    assert faults == [] and all(url.startswith(("http://127.0.0.1:", "file:", "data:")) for url in asked)


@pytest.fixture
def exported(page, write, tmp_path):
    def open_page(project):
        path = write(project) if isinstance(project, dict) else project
        assert command("export", path, "-o", tmp_path / "red.html", "--lang", "en").returncode == 0
        page.goto((tmp_path / "red.html").as_uri())
        expect(page.locator("#verdict")).to_contain_text(path.name)
        return (tmp_path / "red.html").read_text(encoding="utf-8")

    return open_page


def on_screen(page, x, y):
    box, (across, down) = page.locator("#stage").bounding_box(), page.evaluate("at => map.projection()(at)", [x, y])
    return box["x"] + across, box["y"] + down


def figure(page, name):
    return page.locator("#details tr", has=page.get_by_text(name, exact=True)).locator("td")


def find(page, name):
    page.fill("#find", name)
    page.press("#find", "Enter")


def picture(page):
    return page.evaluate("map.canvas.toDataURL()")


def test_a_click_gives_an_element_s_figures_its_line_and_its_crucero(page, exported, tmp_path):
    exported(STREET)
    page.mouse.click(*on_screen(page, 1000, 0))
    expect(figure(page, "Pressure")).to_have_text(f"{AT_A:.2f} m")
    lines = (tmp_path / "p.yaml").read_text(encoding="utf-8").splitlines()
    line = next(number for number, text in enumerate(lines, 1) if text.strip().startswith("A:"))
    expect(figure(page, "In the file")).to_have_text(f"p.yaml:{line}")
    expect(page.locator(".crucero")).to_contain_text("Elbow, 90°")
    expect(page.locator(".crucero img")).not_to_have_js_property("naturalWidth", 0)
    page.mouse.click(*on_screen(page, 400, 0))
    expect(figure(page, "Flow")).to_have_text("20.00 L/s (From R to A)")
    expect(figure(page, "Head loss")).to_have_text(f"{40 - AT_A:.2f} m")


def test_it_pans_and_zooms_and_a_click_still_finds_its_node(page, exported):
    exported(STREET)
    (x, y), before = on_screen(page, 1000, 0), picture(page)
    page.mouse.move(400, 300)
    page.mouse.down()
    page.mouse.move(280, 220, steps=4)
    page.mouse.up()
    assert on_screen(page, 1000, 0) == near((x - 120, y - 80), 1) and picture(page) != before
    scale = page.evaluate("map.view.scale")
    page.mouse.move(x - 120, y - 80)
    page.mouse.wheel(0, -300)
    page.mouse.click(x - 120, y - 80)
    expect(page.locator("#details h2")).to_have_text("Node A")
    assert page.evaluate("map.view.scale") > 1.5 * scale


def test_two_clicks_give_the_profile_between_them(page, exported):
    exported(STREET)
    page.mouse.click(*on_screen(page, 1000, 500))
    page.mouse.click(*on_screen(page, 0, 0))
    crest = AT_A + 60 - 70 - loss(10, 250, 100)
    expect(page.locator("#profile h2")).to_have_text("Profile from B to R")
    expect(page.locator("#profile")).to_contain_text(f"Least pressure along it: {crest:.2f} m, at 250 m.")
    assert page.locator("#profile path.along").get_attribute("d").count("L") == 4


def test_each_state_has_its_own_figures(page, exported):
    exported(TIMED)
    find(page, "A")
    for state, litres in {"night": 10, "At rest": 0, "Least pressures": 24, "Greatest pressures": 0, "2:00": 5}.items():
        page.select_option("#state", label=state)
        expect(figure(page, "Pressure")).to_have_text(f"{40 - loss(litres, 1000, 150):.2f} m")
    page.press("#time", "ArrowLeft")
    expect(figure(page, "Demand")).to_have_text("12.00 L/s")


def test_service_en_route_shows_its_lowest_point_and_both_its_flows(page, exported):
    """Fed from both ends, each half loses 1/2.852 of what its first flow would."""
    nodes = {"A": {"elevation": 70, "x": 1, "y": 0}, "B": {"elevation": 70, "x": 1001, "y": 0}}
    pipes = {"P": ("R", "A", 1, 900), "Q": ("A", "B", 1000, 100, {"distributed_demand": 40}), "S": ("R", "B", 1, 900)}
    exported(network(pipes, nodes, STREET["reservoirs"]))
    least = f"{30 - loss(20, 500, 100) / 2.852:.2f} m"
    for name in "ABQ":
        find(page, name)
    expect(figure(page, "Flow")).to_have_text("20.00 L/s enter at A; 20.00 L/s enter at B")
    for state in ("Design", "Least pressures"):
        page.select_option("#state", label=state)
        expect(figure(page, "Least pressure")).to_have_text(least)


def test_a_page_does_not_take_a_new_server_s_design_for_the_old(page, write):
    with viewing(path := write(STREET)) as first:
        page.goto(first.address)
        expect(page.locator("#verdict")).to_contain_text("✔")
    with viewing(write("hydro: 1\nnetwork: {"), "--port", str(first.port)):
        expect(page.locator("#mistake")).to_be_visible()
        write(edited(STREET, {"reservoirs.R.head": 80}))
        expect(page.locator("#verdict")).to_contain_text(f"✖ {path.name}: FAILS")


def test_each_quantity_has_its_own_picture_and_classes_of_unlike_width(page, exported):
    exported(STREET)
    pictures = set()
    for quantity in ("Pressure (m)", "Velocity (m/s)", "Diameter (mm)", "Loss (m/km)"):
        page.select_option("#colour", label=quantity.partition(" ")[0])
        expect(page.locator("#legend strong")).to_have_text(quantity)
        widths = page.evaluate("map.scene.shading.styles.map(style => style.width)")
        assert widths == sorted(set(widths)) and len(widths) > 1
        pictures.add(picture(page))
    assert len(pictures) == 4


def test_a_finding_leads_to_its_place_and_its_state(page, exported):
    exported(edited(STREET, {"scenarios.peak": {"demand_factor": 1.3, "criteria": {"min_pressure": 30}}}))
    expect(page.locator("#verdict")).to_contain_text("FAILS")
    page.locator("#findings button", has_text="[min-pressure]").first.click()
    expect(page.locator("#state")).to_have_value("scenario:peak")
    expect(figure(page, "Pressure")).to_have_text(f"{40 - loss(26, 1000, 150):.2f} m")


def test_it_works_by_keyboard_and_in_both_languages(page, exported):
    exported(STREET)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("cumple")
    for _ in range(3):
        page.keyboard.press("Tab")
    page.keyboard.type("R\n")
    expect(page.locator("#details h2")).to_have_text("Depósito R")
    page.keyboard.press("Tab")
    before = on_screen(page, 0, 0)
    page.keyboard.press("ArrowRight")
    assert on_screen(page, 0, 0)[0] < before[0] - 30
    page.locator("#details button").first.press("Enter")
    page.locator("#details button", has_text="A").press("Enter")
    expect(page.locator("#profile h2")).to_have_text("Perfil de R a A")


def test_a_name_made_of_html_stays_text(page, exported, tmp_path):
    name = "</script><img src=x onerror=alert(1)><!--"
    project = edited(
        STREET, {"project.name": f"</title>{name}", "network.pipes.Q.to": name, "criteria.min_pressure": 35}
    )
    project["network"]["nodes"][name] = project["network"]["nodes"].pop("B")
    project["network"]["pipes"]["__proto__"] = project["network"]["pipes"].pop("P")
    text = exported(project | {"scenarios": {name: {}}})
    find(page, "R")
    find(page, name)
    expect(page.locator("#details h2")).to_have_text(f"Node {name}")
    expect(page.locator("#profile h2")).to_have_text(f"Profile from R to {name}")
    expect(page.locator("#findings")).to_contain_text(name)
    assert page.title() == f"</title>{name}" and page.locator("img[src=x]").count() == 0
    assert "<img src=x" not in text and tmp_path.name not in text


def test_a_save_is_shown_and_a_broken_one_leaves_the_last_picture(page, write):
    with viewing(path := write(STREET)) as viewer:
        page.goto(viewer.address)
        expect(page.locator("#verdict")).to_contain_text("✔ p.yaml: passes")
        find(page, "A")
        page.press("#map", "+")
        view = page.evaluate("map.view")
        write(edited(STREET, {"reservoirs.R.head": 110}))
        expect(figure(page, "Pressure")).to_have_text(f"{AT_A + 10:.2f} m")
        assert page.evaluate("map.view") == view
        good = picture(page)
        path.write_text(path.read_text(encoding="utf-8").replace("elevation: 50", "elevaton: 50"), encoding="utf-8")
        expect(page.locator("#mistake")).to_contain_text("elevaton")
        expect(page.locator("#verdict")).to_contain_text("Last usable version")
        assert picture(page) == good
        page.reload()
        expect(page.locator("#mistake")).to_be_visible()
        expect(page.locator("#legend strong")).to_have_text("Pressure (m)")
        write(edited(STREET, {"reservoirs.R.head": 80}))
        expect(page.locator("#verdict")).to_contain_text("✖ p.yaml: FAILS")
        expect(page.locator("#mistake")).to_be_hidden()
        assert viewer.interrupt() == (0, "")
        expect(page.locator("#activity")).to_contain_text("has stopped")


def test_a_project_that_starts_broken_shows_why(page, write):
    with viewing(write("hydro: 1\nnetwork: {")) as viewer:
        page.goto(viewer.address)
        expect(page.locator("#mistake")).to_contain_text("p.yaml:2")
        write(STREET)
        expect(page.locator("#verdict")).to_contain_text("passes")


@pytest.mark.parametrize("name", ["pueblo", "conduccion", "impulsion", "serie-paralelo"])
def test_every_element_of_an_example_shows_in_every_state(page, exported, name):
    exported(PROJECTS / f"{name}.yaml")
    text = page.evaluate("""async () => {
      const { network } = shown, texts = [];
      for (const { key } of network.design.states.slice(0, 6)) {
        for (const kind of ["node", "link"]) {
          for (const index of [...network.columns({ kind }).id.keys()].slice(-8)) {
            choice.state = key;
            await choose({ kind, index });
            texts.push(document.querySelector("main").innerHTML);
          }
        }
      }
      return texts.join();
    }""")
    assert "L/s" in text and not any(word in text for word in ("NaN", "undefined", "Infinity", ">null"))
