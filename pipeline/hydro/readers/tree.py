"""What every reader first makes: mappings and lists that remember where they were written."""

from typing import Any

from hydro.model.findings import Source


class NoValue(str):
    """What YAML calls null: nothing, `~` or `null`. It keeps its spelling, since `null` may be an ID."""

    __slots__ = ()


class KeyGroup(dict[str, Any]):
    """`places` holds only the keys that are not on the block's own line. `invalid` marks a reported problem."""

    __slots__ = ("invalid", "places", "source")

    def __init__(self, source: Source, places: dict[str, Source] | None = None) -> None:
        self.source = source
        self.places = places
        self.invalid = False

    def where(self, key: str) -> Source:
        return self.places.get(key, self.source) if self.places else self.source

    def put(self, key: str, value: Any, place: Source) -> None:
        self[key] = value
        if place is not self.source:
            if self.places is None:
                self.places = {}
            self.places[key] = place

    def section(self, key: str) -> KeyGroup:
        """The block under a key, or an empty one."""
        found = self.get(key)
        return found if isinstance(found, KeyGroup) else KeyGroup(self.where(key))


class Items(list[Any]):
    __slots__ = ("invalid", "places")

    def __init__(self) -> None:
        self.places: list[Source] = []
        self.invalid = False

    def put(self, value: Any, place: Source) -> None:
        self.append(value)
        self.places.append(place)


def block(source: Source, **values: Any) -> KeyGroup:
    """A block of the values that are given; a trailing underscore lets a key be a Python keyword."""
    made = KeyGroup(source)
    made.update((key.rstrip("_"), value) for key, value in values.items() if value is not None)
    return made


def frozen(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(frozen(item) for item in value)
    if isinstance(value, dict):
        return {key: frozen(item) for key, item in value.items()}
    return value
