"""The design vehicles."""

from plansheet.timing.form import Quantity
from plansheet.timing.formula import Formula
from plansheet.timing.tables import Table

VEHICLES = Table(
    "Vehicles",
    "Design vehicles",
    "Lengths: TxDOT Table 1, WUTC Tables 1 and 4. Centerline turning radii: AASHTO Green Book.",
    ("Vehicle", "Length (ft)", "Turning radius (ft)", "Curve", "Table 4 length (ft)"),
    (
        ("P", 19, 21, "P", 19),
        ("P-LEFT", 19, 21, "P-LEFT", 19),  # a passenger car that turns left
        ("SU", 30, 38, "SU", 30),
        ("S-BUS 40", 40, 35.4, "S-BUS 40", 40),
        ("WB-50", 55, 41, "WB-50", 55),
        ("WB-67", 75, 41, "WB-50", 55),
    ),
)
VEHICLE = Quantity("vehicle", choices=tuple(str(row[0]) for row in VEHICLES.rows))


def vehicle_length(name: str) -> float:
    return next(float(row[1]) for row in VEHICLES.rows if row[0] == name)


def turning_radius(name: str) -> float:
    return next(float(row[2]) for row in VEHICLES.rows if row[0] == name)


def length_of(vehicle: Formula) -> Formula:
    return VEHICLES.cell(VEHICLES.row(vehicle), "Length (ft)", "the vehicle's length in Table 1")


def turning_radius_of(vehicle: Formula) -> Formula:
    return VEHICLES.cell(VEHICLES.row(vehicle), "Turning radius (ft)", "the vehicle's AASHTO radius")
