"""Pressurised water networks: one project file to a checked design and its memoria de cálculo."""

from typing import TYPE_CHECKING, Any

from hydro.model.version import __version__

if TYPE_CHECKING:
    from hydro.stages import InputError, analyze, build, load

__all__ = ["InputError", "__version__", "analyze", "build", "load"]


def __getattr__(name: str) -> Any:
    """The pipeline is imported on first use, so that `hydro --help` does not wait for NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'hydro' has no attribute {name!r}")
    from hydro import stages

    return getattr(stages, name)
