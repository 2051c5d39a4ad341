"""The three commonest entities, written straight to the file.

ezdxf takes about ten times as long over each, and a base map has a great many. The tags are those that ezdxf
would write.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from ezdxf import const
from ezdxf.entities.dxfgfx import DXFGraphic

Vertices = Sequence[tuple[float, float, float]]  # x, y and bulge

_COMMON_CODES = {"layer": 8, "linetype": 6, "color": 62, "lineweight": 370, "ltscale": 48, "true_color": 420}
_COMMON_CODES |= {"transparency": 440}


class _Run(DXFGraphic):
    """Stands in a layout for entities that follow one another there."""

    DXFTYPE = "LINE"

    def __init__(self) -> None:
        super().__init__()
        self.written: list[str] = []

    def export_dxf(self, tagwriter: Any) -> None:
        tagwriter.write_str("".join(self.written))


def add_polyline(layout: Any, on: Mapping[str, Any], vertices: Vertices, closed: bool) -> None:
    flags = const.LWPOLYLINE_PLINEGEN | (const.LWPOLYLINE_CLOSED if closed else 0)
    points = "".join(f" 10\n{x}\n 20\n{y}\n" + (f" 42\n{b}\n" if b else "") for x, y, b in vertices)
    _add(layout, "LWPOLYLINE", on, f"100\nAcDbPolyline\n 90\n{len(vertices)}\n 70\n{flags}\n{points}")


def add_solid_hatch(layout: Any, on: Mapping[str, Any], rings: Sequence[Vertices]) -> None:
    """Rings after the first are holes."""
    tags = "100\nAcDbHatch\n 10\n0.0\n 20\n0.0\n 30\n0.0\n210\n0.0\n220\n0.0\n230\n1.0\n"
    tags += f"  2\nSOLID\n 70\n1\n 71\n0\n 91\n{len(rings)}\n"
    for index, ring in enumerate(rings):
        kind = const.BOUNDARY_PATH_POLYLINE | (0 if index else const.BOUNDARY_PATH_EXTERNAL)
        curved = any(bulge for _, _, bulge in ring)
        tags += f" 92\n{kind}\n 72\n{int(curved)}\n 73\n1\n 93\n{len(ring)}\n"
        tags += "".join(f" 10\n{x}\n 20\n{y}\n" + (f" 42\n{b}\n" if curved else "") for x, y, b in ring)
        tags += " 97\n0\n"
    _add(layout, "HATCH", on, f"{tags} 75\n0\n 76\n1\n 98\n0\n")


def add_text(layout: Any, values: Mapping[str, Any]) -> None:
    """`values` are a TEXT entity's attributes, by ezdxf's names."""
    x, y = values["insert"]
    tags = f"100\nAcDbText\n 10\n{x}\n 20\n{y}\n 30\n0.0\n 40\n{values['height']}\n  1\n{values['text']}\n"
    tags += f" 50\n{values['rotation']}\n" if values["rotation"] else ""
    tags += f"  7\n{values['style']}\n"
    if "halign" in values:
        x, y = values["align_point"]
        tags += f" 72\n{values['halign']}\n 11\n{x}\n 21\n{y}\n 31\n0.0\n"
    _add(layout, "TEXT", values, f"{tags}100\nAcDbText\n")


def _add(layout: Any, kind: str, on: Mapping[str, Any], tags: str) -> None:
    entities = layout.entity_space.entities
    if not entities or not isinstance(entities[-1], _Run):
        layout.add_entity(_Run.new(doc=layout.doc))
    run = entities[-1]
    # CAD draws in the order of the handles, so each is taken now and not when the file is written.
    head = f"  0\n{kind}\n  5\n{layout.doc.entitydb.next_handle()}\n330\n{run.dxf.owner}\n100\nAcDbEntity\n"
    head += " 67\n1\n" if run.dxf.paperspace else ""
    common = "".join(f"{code:3}\n{on[name]}\n" for name, code in _COMMON_CODES.items() if name in on)
    run.written.append(head + common + tags)
