"""The clearances sheet: each crossing's distances, then where each device's foundation stands."""

from itertools import groupby

from plansheet.analysis import Analysis
from plansheet.drawing.items import Drawing
from plansheet.sheets.clearances.distances import distances_page
from plansheet.sheets.clearances.foundations import foundation_pages
from plansheet.sheets.frame import Frame


def clearances(analysis: Analysis) -> Drawing:
    frame = Frame(analysis.model, "clearances", "CLEARANCE DISTANCES")
    one_crossing = analysis.site.layout == "mid-block"
    crossings = groupby(analysis.studies, lambda study: one_crossing or study.approach.leg)
    pages = [distances_page(analysis, frame, list(studies)) for _, studies in crossings]
    return frame.drawing([*pages, *foundation_pages(analysis, frame)], [])
