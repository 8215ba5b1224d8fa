"""Where the templates, the C sources and the examples are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel carries them inside the package; in a checkout they lie beside it.
_ROOT = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent

TEMPLATES = _ROOT / "templates"
FIRMWARE = _ROOT / "firmware"
BOARDS = FIRMWARE / "boards"
SPECS = _ROOT / "spec"
PROTOCOLS = SPECS / "protocols"
APP_TESTS = _ROOT / "pytests" / "apps"
