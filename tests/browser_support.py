"""A shared headless Chromium, and how many pages a document prints on."""

import re

import pytest

from tools.chromium import CHROMIUM, chromium

NO_BROWSER = "no Chromium on PATH; install it to test the reports"
DRAWN = "[...document.querySelectorAll('.plot')].every(plot => plot.querySelector('.trace, .hm, .contour'))"


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        pytest.skip(NO_BROWSER)
    with chromium() as launched:
        yield launched


def printed_pages(page):
    """The pages that an open document takes on A4 and on Letter."""
    return [len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) for paper in ("A4", "Letter")]
