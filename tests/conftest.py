import gc

import pytest

from plansheet.reports import timing_pdf
from plansheet.reports.options import option_chapters


def pytest_collection_finish():
    """As the program's own start does: the collector would walk every module and test again and again."""
    gc.freeze()
    gc.set_threshold(700_000)


@pytest.fixture(scope="session", autouse=True)
def reports_without_options():
    """The search takes seconds for each report, and few tests are of its page."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(timing_pdf, "option_chapters", lambda analysis: [])
        yield


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PLANSHEET_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="module")
def reports_with_options(reports_without_options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(timing_pdf, "option_chapters", option_chapters)
        yield
