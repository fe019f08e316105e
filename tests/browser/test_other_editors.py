"""Smoke tests beyond JupyterLab in Chromium."""

import pytest

from authoring import browser, firefox
from tests.front_ends import check_headline

RUN_ALL = "jupyterapp.commands.execute('notebook:run-all-cells').then(() => true)"
IS_READY = f"window.jupyterapp && {browser.KERNEL}?.status === 'idle'"


@pytest.mark.slow
def test_notebook_7(lab):
    with lab.browser.new_context(viewport={"width": 1200, "height": 3000}) as context:
        page = context.new_page()
        errors, external = browser.watch(page)
        page.goto(f"{lab.url}/notebooks/start_here.ipynb?token={lab.token}")
        page.wait_for_function(IS_READY, timeout=90_000)
        errors.clear()  # Notebook 7 throws one of its own as it starts
        page.evaluate(RUN_ALL)
        check_headline(page)
        assert (errors, external) == ([], [])


@pytest.mark.slow
@pytest.mark.skipif(not firefox.firefox_path(), reason="Firefox is not on PATH; install it, or set FIREFOX")
def test_jupyterlab_in_firefox(lab, write_notebook):
    name = write_notebook(
        "import gdlib as gd\nfig, ax = gd.plots.panels()\n@gd.live(fig, ahead=True, a=gd.Slider(1, 0, 5))\n"
        "def line(a):\n    ax.plot([0, 1], [0, a])\n    ax.set_ylim(0, 5)\n    return f'a is {a}.'"
    )
    said, picture = "document.querySelector('.gd-sentence')?.textContent", "document.querySelector('.gd-canvas')"
    with firefox.firefox() as tab:
        tab.goto(f"{lab.url}/lab/workspaces/firefox/tree/{name}?token={lab.token}", (1200, 900))
        tab.wait_for(IS_READY)
        tab.evaluate(RUN_ALL)
        tab.wait_for(f"{said} === 'a is 1.' && document.querySelector('.noUi-handle').ariaLabel")
        assert tab.evaluate("document.querySelector('.gd-caption').checkVisibility()") is False
        before = tab.evaluate(f"{picture}.toDataURL()")
        tab.evaluate("document.querySelector('.noUi-handle').focus()")
        tab.press(firefox.ARROW_RIGHT)
        tab.wait_for(f"{said} === 'a is 2.'")
        assert tab.evaluate(f"{picture}.toDataURL()") != before
