"""`frozen` behaves as the standard library's frozen dataclass does."""

from dataclasses import dataclass, field, replace

import pytest

from plansheet.frozen import frozen


def declared(decorator):
    @decorator
    class Gate:
        station: float
        arm: str = "square"
        notes: list = field(default_factory=list, hash=False)
        drawn: bool = field(default=False, compare=False, repr=False)

    return Gate


@pytest.mark.parametrize("change", [{}, {"station": 1}, {"notes": ["new"]}, {"drawn": True}])
def test_it_compares_hashes_and_shows_alike(change):
    def behavior(gate):
        other = replace(gate, **change)
        return gate == other, hash(other), repr(other), gate == (140, "square", [])

    assert behavior(declared(frozen)(140)) == behavior(declared(dataclass(frozen=True))(140))
