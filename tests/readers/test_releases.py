"""The projects that each release stored still open, and give what that release printed.

Each folder under `files/releases` holds a release's examples, some untidy projects that it accepted, and in
`printed.json` its own verdicts and heads. Never edit them.
"""

import json

import pytest

from support.projects import ROOT, heads, near, pick, results_of

STORED = {
    f"{listing.parent.name}/{name}": printed
    for listing in sorted((ROOT / "tests" / "files" / "releases").glob("*/printed.json"))
    for name, printed in json.loads(listing.read_text(encoding="utf-8")).items()
}


@pytest.mark.parametrize("name", STORED)
def test_a_stored_project_gives_what_it_gave(name):
    results, printed = results_of(ROOT / "tests" / "files" / "releases" / name), STORED[name]
    assert results["ok"] == printed["ok"]
    if printed["heads"]:
        assert pick(heads(results), printed["heads"]) == near(printed["heads"], 1e-3)
