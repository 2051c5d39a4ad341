import pytest

from plansheet.timing.pedestrians import clearance_time, strategy

STRATEGIES = {
    "F": "full-truncation",
    "I": "intermediate-truncation",
    "P": "partial-truncation",
    "C": "full-clearance",
}
# TxDOT's Tables 3 (under 40 ft) and 4, by rising trains a day.
TABLES = {
    "very-light": ("FFFF", "FFFI"),
    "light": ("FFFI", "FIIP"),
    "moderate": ("FFII", "IPPC"),
    "frequent": ("IIII", "PPCC"),
    "school": ("CCCC", "CCCC"),
}


@pytest.mark.parametrize("activity", TABLES)
@pytest.mark.parametrize("trains", [(0, 5, 10, 21), (4, 9, 20, 90)])
def test_every_cell_at_both_ends_of_its_column(activity, trains):
    for width, letters in zip((39.9, 40), TABLES[activity], strict=True):
        assert [strategy(activity, count, width) for count in trains] == [STRATEGIES[x] for x in letters]


def test_times_are_distance_at_3_ft_a_second():
    assert [clearance_time(each, full=20, near=19, far=42) for each in STRATEGIES.values()] == [
        0,
        6.4,
        14,
        20,
    ]


def test_a_truncation_is_never_longer_than_the_whole():
    assert clearance_time("partial-truncation", full=12, near=19, far=42) == 12
