"""The railroad's warning devices: gates, flashers, cantilevers and crossbucks."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from shapely import LineString

from plansheet.drawing.items import Fill, Insert, Item, Layer, Path
from plansheet.drawing.shapes import Placement
from plansheet.drawing.symbols import box_ring, symbol
from plansheet.geometry.devices import Device, place_devices
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import Canvas
from plansheet.vectors import Point, along, angle_of, subtract, unit

TITLES = {
    "gate": "Railroad gate and flashers",
    "exit_gate": "Railroad exit gate",
    "flasher": "Railroad flashers",
    "cantilever": "Cantilevered flashers",
    "pedestrian_flasher": "Pedestrian flashers",
    "crossbuck": "Crossbuck",
}
_SYMBOLS = {
    "exit_gate": "railroad-mast",
    "cantilever": "railroad-mast",
    "pedestrian_flasher": "pedestrian-flasher",
    "crossbuck": "crossbuck",
}
_ARM = 1.3  # points each side of a gate arm's line
_STRIPE = 5.0
_SAMPLE_ARM = 24.0


def draw_warning_devices(
    canvas: Canvas, devices: Iterable[Device] | None = None, tell_existing: bool = False
) -> list[Device]:
    """Draws those that stand on a mast of their own, and gives them. `tell_existing` greys the existing ones."""
    size = min(1.0, 40 / canvas.view.scale) ** 0.5
    drawn = []
    for device in place_devices(canvas.site) if devices is None else devices:
        if device.kind not in TITLES or device.on_mast or not canvas.shows(device.at, 8):
            continue
        greyed = tell_existing and device.existing
        layer = replace(layers.GATE, name=f"{layers.GATE.name}-EXST", grey=0.5) if greyed else layers.GATE
        at = canvas.view.to_paper(device.at)
        tip = canvas.view.to_paper(device.tip) if device.tip and canvas.shows(device.tip) else None
        canvas.items += _device(layer, device, at, tip, canvas.angle(device.facing), size)
        title = TITLES[device.kind] + (", existing" if greyed else ", proposed" if tell_existing else "")
        canvas.list_in_legend(_device(layer, device, (0, 0), device.tip and (-_SAMPLE_ARM, 0), -90, 1), title)
        if device.tip and device.kind != "cantilever":
            canvas.handle(
                device.key,
                f"{TITLES[device.kind]}, {device.road.street}",
                LineString([device.at, device.tip]),
            )
        drawn.append(device)
    return drawn


def label_warning_devices(canvas: Canvas, devices: Sequence[Device]) -> None:
    """One note for each kind, at whichever of them has most room."""
    for kind, title in TITLES.items():
        if same := [device for device in devices if device.kind == kind and kind != "pedestrian_flasher"]:
            targets = [
                along(
                    d.at, unit(subtract(d.at, d.tip or d.road.centreline.point(d.station))), canvas.feet(2.3)
                )
                for d in same
            ]
            remark = "(BY OTHERS, TYP.)" if len(same) > 1 else "(BY OTHERS)"
            canvas.callout(kind.replace("_", "-"), [title.upper(), remark], targets, needed=False)


def _device(
    layer: Layer, device: Device, at: Point, tip: Point | None, facing: float, size: float
) -> list[Item]:
    mast = Insert(layer, symbol(_SYMBOLS.get(device.kind, "railroad-flasher")), at, facing, size)
    if tip is None:
        return [mast]
    length, direction = math.dist(at, tip), unit(subtract(tip, at))
    if device.kind == "cantilever":
        lane = length * device.road.leg.lane_width / math.dist(device.at, device.tip or device.at)
        count = device.road.lanes(device.direction) if lane > 9 * size else 1
        lights = [along(tip, direction, -4 * size - lane * n) for n in range(count)]
        pairs = [Insert(layer, symbol("flasher-pair"), light, facing, size) for light in lights]
        return [Path(replace(layer, name=f"{layer.name}-CANT", weight=0.45), (at, tip)), *pairs, mast]
    half, stripes = _ARM * size, max(3, round(length / _STRIPE / size) | 1)
    arm: list[Item] = [
        Fill(layer, (box_ring((length * n / stripes, -half, length * (n + 1) / stripes, half)),))
        for n in range(0, stripes, 2)
    ]
    arm.append(Path(layer, box_ring((0, -half, length, half)), closed=True))
    return [*map(Placement(at, angle_of(direction)).item, arm), mast]
