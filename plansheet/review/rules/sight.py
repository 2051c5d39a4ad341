"""AASHTO's sight triangles."""

from collections.abc import Iterator

from plansheet.review.case import Case
from plansheet.review.finding import Finding
from plansheet.review.sight import sight_findings


def sight_triangles(case: Case) -> Iterator[Finding]:
    return sight_findings(study.sight for study in case.studies)


RULES = (sight_triangles,)
