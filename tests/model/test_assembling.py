"""A model that is read is the one that pydantic would have made of the same values."""

from hashlib import sha256
from pathlib import Path

import pytest
from pydantic import BaseModel

from plansheet import InputError, load
from plansheet.model import Model
from tests import sites
from tests.random_designs import random_design

EXAMPLES = sorted(Path(__file__).parents[2].glob("examples/*/site.yaml"))


def with_types(value):
    if isinstance(value, BaseModel):
        return type(value), value.model_fields_set, with_types(vars(value))
    if isinstance(value, dict):
        return [(with_types(key), with_types(item)) for key, item in value.items()]
    return type(value), [*map(with_types, value)] if isinstance(value, list | tuple) else value


@pytest.mark.parametrize("source", [*EXAMPLES, *range(20)], ids=lambda each: str(each)[-30:])
def test_pydantic_accepts_it_and_changes_nothing(source):
    read = sites.model(base=random_design(source)) if isinstance(source, int) else load(source)
    checked = Model.model_validate(read.model_dump(exclude_unset=True, by_alias=True))
    assert with_types(read) == with_types(checked)
    assert read.fingerprint == sha256(checked.model_dump_json(exclude_unset=True).encode()).hexdigest()[:8]


def test_a_list_of_one_empty_dash_is_too_short():
    with pytest.raises(InputError, match="too few entries"):
        sites.model({"signal.overlaps.A.phases": [None]})
