"""SciPy asks NumPy for every name that it has, which loads its Fortran wrapper and its test tools: 0.1 s a command."""

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

_NOT_USED = ("f2py", "testing", "polynomial", "ctypeslib")


def put_off_unused_numpy() -> None:
    """They load when something first uses them. For the command only: a program's NumPy is left as it is."""
    import numpy

    for name in _NOT_USED:
        spec = None if f"numpy.{name}" in sys.modules else find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
