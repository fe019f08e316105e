import pytest

from authoring import browser, course


@pytest.fixture(scope="module")
def lab(chromium_installed):
    with browser.Lab(course.NOTEBOOKS) as lab:
        yield lab
