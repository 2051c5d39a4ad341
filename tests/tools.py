"""Other programs that some tests need. CI sets PLANSHEET_REQUIRE_TOOLS, so that none is skipped there."""

import importlib
import os
import shutil

import pytest


def absent(what):
    """Skips the test, or fails it where tools are required."""
    stop = pytest.fail if os.environ.get("PLANSHEET_REQUIRE_TOOLS") else pytest.skip
    stop(f"{what} is not installed.")


def program(name):
    return shutil.which(name) or absent(name)


def module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        return absent(name)
