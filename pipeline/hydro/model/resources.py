"""Where the schemas and templates are."""

from pathlib import Path


def resource_folder(name: str) -> Path:
    """`schemas` or `templates`: inside the package in a wheel, at the top of the checkout in an editable install."""
    package = Path(__file__).resolve().parents[1]
    return package / name if (package / name).is_dir() else package.parents[1] / name
