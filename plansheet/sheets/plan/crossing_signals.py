"""Pre-signals and queue cutters: their mast arms, heads, signs and loops, and the notes that name them."""

import math
from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely import LineString

from plansheet.drawing.items import Insert, Layer, Path
from plansheet.drawing.symbols import box_ring
from plansheet.geometry.devices import Device
from plansheet.geometry.devices.crossing_signals import LANE_SIGNS, LOOP, hardware_of, to_detector
from plansheet.preemption.fittings import detector_distance
from plansheet.preemption.records import Study
from plansheet.sheets.notes import storage_feet
from plansheet.sheets.plan import layers
from plansheet.sheets.plan.canvas import Canvas
from plansheet.sheets.plan.devices import toned
from plansheet.sheets.plan.dimensions import dimension_span
from plansheet.sheets.plan.grips import ring
from plansheet.sheets.plan.signal import FACE_WORTH, SIGN_ROOM, list_mast_arm
from plansheet.sheets.signs import sign_title, stacked
from plansheet.signal.wording import initials, number
from plansheet.vectors import Point, along, subtract, unit

DETECTOR = Layer("E-SGNL-LOOP", 0.35)
_FROM_POLE = 4.5  # points from a pole to a sign on its arm
_CLEAR_OF_MAST = 10.0  # points from a post to a gate's mast, whose flashers reach that far

Pointed = list[tuple[Device, list[Point]]]  # what was drawn, and where a leader may point to each


def draw_crossing_signals(canvas: Canvas, devices: Sequence[Device], tell_existing: bool = False) -> Pointed:
    """Those in view. A cantilever is drawn with the gates, and gets only its heads and signs here."""
    pointed: Pointed = []
    for approach in (each for each in canvas.site.all_approaches if each.signal):
        own = [
            each if tell_existing else replace(each, existing=False)
            for each in hardware_of(approach, devices)
        ]
        for device in own:
            if device.heads:
                signs = [(s, toned(layers.SIGN, s)) for s in own if s.on_mast and s.at == device.at]
                pointed += _arm(canvas, device, toned(layers.SIGNAL, device), signs)
                if device.kind != "cantilever":  # which has its own handle
                    title = f"Signal heads, {approach.label}"
                    key = device.place_key if device.pinned else f"{device.key}.heads"
                    canvas.handle(key, title, LineString([device.at, device.tip]))
            elif device.area and canvas.shows(device.at):
                canvas.line(layer := toned(DETECTOR, device), device.area)
                canvas.list_in_legend([Path(layer, box_ring((0, 0, 8, 8)), True)], "Queue detector loop")
                canvas.handle(device.key, "Queue detector", device.area.boundary)
                pointed.append((device, canvas.sides(canvas.items[-1])))
            elif device.has_foundation and canvas.put(
                toned(layers.SIGN, device),
                "post-sign",
                post := _shown_at(canvas, device, devices),
                device.facing,
                canvas.symbol_size,
                listed=not tell_existing,
            ):
                ring(canvas, device.place_key, f"Sign, {approach.label}", post)
                pointed.append((device, canvas.sides(canvas.items[-1])))
    return pointed


def label_crossing_signals(
    canvas: Canvas, studies: Sequence[Study], pointed: Pointed, timed: bool = False
) -> None:
    """`timed` adds the pre-signal's offset, and the dimension to a queue cutter's detector."""
    for study in studies:
        approach, timing = study.approach, study.signal
        if not (signal := approach.signal) or not timing:
            continue
        own = hardware_of(approach, (device for device, _ in pointed))
        mine = [(device, targets) for device, targets in pointed if device in own]
        name, bound = (
            f"{approach.leg}-{approach.direction}",
            initials(approach.road.bound(approach.direction)),
        )
        if arms := [(device, targets) for device, targets in mine if device.heads]:
            support = "RR CANTILEVER" if arms[0][0].kind == "cantilever" else "MAST ARM"
            lines = [f"{bound} {signal.name.upper()}", f"ON {support}{'S' * (len(arms) > 1)}"]
            lines += [f"OFFSET {number(timing.offset)} SEC"] if timed and timing.offset else []
            signs = [device for device, _ in mine if device.on_mast]
            lines += [f"WITH {', '.join(sign_title(sign.sign).code for sign in signs)}"] * bool(signs)
            targets = [target for _, each in arms for target in each]
            picture = Insert(layers.SIGN, stacked(signs), (0, 0)) if signs else None
            canvas.callout(f"{signal.kind}-{name}", lines, targets, picture, True, picture_worth=FACE_WORTH)
        if loops := [target for device, targets in mine if device.area for target in targets]:
            lines = [f"{bound} QUEUE DETECTOR", f"{LOOP:g}' × {LOOP:g}' LOOP IN EACH LANE"]
            canvas.callout(f"detector-{name}", lines, loops[:4] + loops[-4:])
        if timed and timing.detector is not None and (feet := detector_distance(study, timing)):
            span = to_detector(canvas.site, approach, timing.detector)
            dimension_span(
                canvas, f"to-detector-{name}", approach, span, f"{storage_feet(feet)} MTCD TO DETECTOR"
            )
    if posts := [(device, targets) for device, targets in pointed if device.sign and not device.on_mast]:
        post = posts[0][0]
        lines = [sign_title(post.sign).code, *[f"(TYP. OF {len(posts)})"] * (len(posts) > 1)]
        targets = [target for _, each in posts for target in each]
        picture = Insert(layers.SIGN, stacked([post]), (0, 0))
        canvas.callout(post.sign.removeprefix("sign-"), lines, targets, picture, picture_worth=FACE_WORTH)


def _arm(canvas: Canvas, arm: Device, layer: Layer, signs: Sequence[tuple[Device, Layer]]) -> Pointed:
    assert arm.tip is not None, "heads hang on an arm"
    size, reach, room = canvas.symbol_size, unit(subtract(arm.tip, arm.at)), SIGN_ROOM * canvas.symbol_size
    targets: list[Point] = []
    for head in arm.heads:
        if canvas.put(layer, "signal-head", head.at, arm.facing, size):
            targets += canvas.sides(canvas.items[-1])
    if not targets:
        return []
    heads = [math.dist(arm.at, head.at) for head in arm.heads]
    used, pointed, least = list(heads), [], canvas.feet(_FROM_POLE * size)
    for sign, sign_layer in signs:
        # A lane's sign hangs outside its own head, and any other beside the right-hand head.
        beside, inner = (heads[0], heads[-1]) if sign.sign == LANE_SIGNS["left"] else (heads[-1], heads[0])
        wanted = beside + math.copysign(canvas.feet(room), beside - inner)
        places = (wanted + canvas.feet(step) for step in sorted(range(-60, 200), key=abs))
        free = (p for p in places if min(abs(p - other) for other in used) >= canvas.feet(0.8 * room))
        place = next(p for p in free if p >= least)
        used.append(place)
        if canvas.put(sign_layer, "overhead-sign", along(arm.at, reach, place), arm.facing, size):
            pointed.append((sign, canvas.sides(canvas.items[-1])))
    length = math.dist(arm.at, arm.tip)
    tip = along(arm.at, reach, max(length, max(used) + canvas.feet(4 * size)))
    if arm.kind == "cantilever":
        canvas.line(layer, LineString([arm.tip, tip]))
    else:
        canvas.line(layer, LineString([arm.at, tip]))
        if canvas.put(layer, "signal-pole", arm.at, arm.facing, size, listed=False):
            list_mast_arm(canvas)
    pole = [along(arm.at, reach, -canvas.feet(3 * size))] * canvas.shows(arm.at, 7)
    return [(arm, [*pole, tip] if pole else targets), *pointed]


def _shown_at(canvas: Canvas, post: Device, devices: Sequence[Device]) -> Point:
    """On a small scale a gate's flashers reach the stop line; the post is then drawn outside them."""
    if post.pinned:
        return post.at
    masts = shapely.multipoints([each.at for each in devices if each.has_foundation and each.at != post.at])
    outward = unit(subtract(post.at, post.road.centerline.point(post.station)))
    places = (along(post.at, outward, canvas.feet(step)) for step in range(20))
    room = canvas.feet(_CLEAR_OF_MAST * canvas.symbol_size)
    return next((at for at in places if not masts.dwithin(shapely.Point(at), room)), post.at)
