import pytest

import hydro
from hydro.catalog.sizes import built_in_catalog, catalog_names
from support.projects import codes, counted, near, one_pipe


@pytest.mark.parametrize(
    ("catalog", "diameter", "nominal", "bore"),
    [
        ("cast-iron", "8 in", 200, 200),
        ("pvc-rd26", '6"', 150, 168.3 - 2 * 6.48),
        ("pvc-rd41", 100, 100, 114.3 - 2 * 2.79),
        ("pvc-pn10", 160, 160, 160 - 2 * 7.7),
        ("pvc-c10", '1 1/2"', 40, 48 - 2 * 2.3),
        ("pvc-clase7", 200, 200, 200 - 2 * 4.9),
        ("hdpe-sdr17", "4 in", 110, 110 - 2 * 6.6),
        ("galvanized-steel", "2 in", 50, 60.3 - 2 * 3.91),
        ("ductile-iron", 200, 200, 222 - 2 * (6.3 + 3.5)),
    ],
)
def test_bores(solve, catalog, diameter, nominal, bore):
    pipe = solve(one_pipe(0.1, pipe={"catalog": catalog, "diameter": diameter}))["pipes"]["P"]
    assert (pipe["diameter"], pipe["inner_diameter"]) == (nominal, near(bore, 0.05))


@pytest.mark.parametrize("name", catalog_names())
def test_every_catalogue_rises_in_name_and_bore(name):
    sizes = built_in_catalog(name).sizes
    assert len(sizes) > 4
    assert [size.nominal for size in sizes] == sorted({size.nominal for size in sizes})


def test_inches_without_a_catalogue_keep_their_bore_and_their_flanges(solve):
    results = solve(one_pipe(pipe={"diameter": "8 in", "material": "pvc"}, fittings={"system": "cast-iron"}))
    assert results["pipes"]["P"]["inner_diameter"] == 203.2
    assert counted(results["quantities"])["bolt", 200] == 16


def test_a_size_that_the_catalogue_lacks_warns(solve):
    assert ("size-not-in-catalog", "P") in codes(solve(one_pipe(pipe={"catalog": "pvc-pn10"})), "warning")


@pytest.mark.parametrize(
    ("formula", "pipe", "expected"),
    [
        ("hazen-williams", {"material": "cast-iron"}, 130),
        ("hazen-williams", {"material": "cast-iron", "age": 15}, 98),
        ("darcy-weisbach", {"catalog": "galvanized-steel"}, 0.15),
        ("flamant", {"material": "cast-iron", "age": 0}, 0.00074),
        ("flamant", {}, 0.00092),
        ("scobey-metal", {"material": "steel", "age": 20}, 0.000828 * 1.2214),
        ("manning", {"material": "bamboo"}, 0.02),
    ],
)
def test_coefficients_by_material_and_age(write, formula, pipe, expected):
    project = one_pipe(pipe=pipe, defaults={}, headloss=formula, tables={"materials": {"bamboo": {"manning": 0.02}}})
    assert hydro.load(write(project)).pipes["P"].roughness == pytest.approx(expected, rel=1e-4)


def test_a_project_adds_to_the_flange_table(solve):
    results = solve(
        one_pipe(1, pipe={"diameter": 60}, tables={"flanges": {"asme-125": {60: {"bolts": 4, "diameter": '5/8"'}}}})
    )
    assert (counted(results["quantities"])["bolt", 60], results["quantities_complete"]) == (8, True)
