import re
import string

import pytest

from hydro.model.language import catalogue
from support.projects import ROOT

SOURCE = ROOT / "pipeline" / "hydro"


def placeholders(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


@pytest.mark.parametrize("area", sorted(path.stem for path in (SOURCE / "model/words/es").iterdir()))
def test_both_languages_say_the_same_things(area):
    spanish, english = ({key: placeholders(t) for key, t in catalogue(lang, area).items()} for lang in ("es", "en"))
    assert spanish == english


def test_every_key_that_the_code_names_has_words():
    code = "".join(path.read_text(encoding="utf-8") for path in SOURCE.rglob("*.py"))
    named = {("findings", key) for key in re.findall(r'\b(?:error|warning|note)\(\s*"([a-z-]+)"', code)}
    named |= set(re.findall(r'\b(?:words|Word)\(\s*"([a-z]+)\.([\w-]+)"', code))
    assert len(named) > 200
    assert [(area, key) for area, key in named if key not in catalogue("es", area)] == []
