import pytest

from authoring import browser


@pytest.fixture(scope="session")
def chromium_installed():
    if not browser.chromium_path():
        pytest.skip("Chromium is not on PATH; install it, or set CHROMIUM to its location")
