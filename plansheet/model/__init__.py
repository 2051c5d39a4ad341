"""What the user said."""

from plansheet.model.assumption import Assumption
from plansheet.model.reading import load, loads
from plansheet.model.site import Model

__all__ = ["Assumption", "Model", "load", "loads"]
