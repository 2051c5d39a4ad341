"""Worksheets share their form's rules, and a tried cure shares the records of the design that it changes."""

import dataclasses
import importlib
import pkgutil

import pytest

from plansheet.frozen import frozen


@pytest.mark.parametrize("package", ["timing", "signal", "preemption", "review"])
def test_no_record_can_be_changed(package):
    top = importlib.import_module(f"plansheet.{package}")
    names = [each.name for each in pkgutil.walk_packages(top.__path__, f"{top.__name__}.")]
    found = [each for name in names for each in vars(importlib.import_module(name)).values()]
    classes = {each for each in found if isinstance(each, type) and each.__module__ in names}
    records = set(filter(dataclasses.is_dataclass, classes))
    assert records
    held_by_mypy = {each for each in records if getattr(each.__hash__, "__module__", "") == frozen.__module__}
    changeable = {each.__name__ for each in records - held_by_mypy if not each.__dataclass_params__.frozen}
    assert changeable <= {"Controller"}  # which is stepped through time
