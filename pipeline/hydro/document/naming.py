"""What an item of the quantities is called."""

from hydro.catalog.sizes import inch_name
from hydro.model.language import Words
from hydro.takeoff.pieces import Item


def size_text(item: Item, words: Words, with_inches: bool = True) -> str:
    if not item.size:
        return ""
    text = " × ".join(words.number(float(size)) for size in item.size) + " mm"
    inches = [inch_name(size) or "" for size in item.size]
    by_outside = item.material in ("pvc", "hdpe")  # there, 200 may be the outside diameter and not 8"
    return f"{text} ({' × '.join(inches)})" if with_inches and all(inches) and not by_outside else text


def item_name(item: Item, words: Words, with_material: bool = True) -> str:
    """Without its size."""
    name = words.name("items", item.item)
    if item.angle:
        name = words("terms.with-angle", name=name, angle=float(item.angle))
    if item.material and with_material:
        name = words("terms.with-material", name=name, material=words.name("materials", item.material))
    if item.outside:
        outside = " × ".join(words.number(one) for one in item.outside)
        name = words("terms.with-outside", name=name, outside=outside)
    if item.item == "valve-box":
        return (
            f"{name}, {words('terms.box-special' if item.detail == 'special' else 'terms.box-type', type=item.detail)}"
        )
    if item.item == "flanged-adapter":
        return f"{name}, {words(f'terms.{item.detail}')}"
    return f"{name}, {item.detail}" if item.detail and item.detail != item.material else name


def item_text(item: Item, words: Words, brief: bool = False) -> str:
    name, size = item_name(item, words, not brief or item.material != "cast-iron"), size_text(item, words, not brief)
    if item.item == "bolt":
        return words("terms.for-flange", name=name, size=size)
    return f"{name}, {size}" if size else name
