import pytest

from authoring import browser, course


@pytest.fixture(scope="module")
def chromium_installed():
    if not browser.chromium_path():
        pytest.skip("Chromium is not on PATH; install it, or set CHROMIUM to its location")


@pytest.fixture(scope="module")
def lab(chromium_installed):
    with browser.Lab(course.NOTEBOOKS) as lab:
        yield lab
