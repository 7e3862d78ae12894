"""The command puts off the parts of NumPy that only SciPy's import asks for."""

from support.projects import PROJECTS, command

AT_EXIT = """
import atexit, sys

@atexit.register
def tell():
    print("loaded" if "numpy.f2py.crackfortran" in sys.modules else "put off")
    from numpy.polynomial import Polynomial
    print(Polynomial([1, 2, 3])(2))
"""


def test_what_is_put_off_is_not_loaded_and_still_works():
    done = command("check", PROJECTS / "ejemplo-4-2.yaml", before=AT_EXIT)
    assert done.returncode == 0 and done.stdout.splitlines()[-2:] == ["put off", "17.0"]
