"""JupyterLite: the seconds from an empty profile until the first notebook's figure is live, ours and unmodified."""

import argparse
import json
import shutil
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from authoring import browser, course
from authoring.site import lite, runtime
from authoring.site.distribution import CORE, Distribution
from authoring.site.lite import stock

NOTEBOOK = course.NOTEBOOKS / "start_here.ipynb"
INSTALL = "%pip install -q numpy matplotlib sympy psygnal typing-extensions ipywidgets anywidget gdlib"
TARGET = 0.7


def our_seconds(chromium: Any, site: str) -> float:
    """`site` is the address of a built site's root."""
    return _seconds(chromium, f"{site}/{lite.address(NOTEBOOK)}")


def unmodified_seconds(chromium: Any, scratch: Path) -> float:
    """The same app as it is shipped, on the raw distribution, with an install cell. It is built once in `scratch`."""
    out = scratch / "unmodified"
    if not out.exists():
        _build_unmodified(out, scratch)
    with browser.served(out) as root:
        return _seconds(chromium, f"{root}/notebooks/index.html?path={NOTEBOOK.name}")


def _seconds(chromium: Any, address: str) -> float:
    """The notebook is run as soon as it has a kernel to ask."""
    with chromium.new_context(viewport={"width": 1366, "height": 1000}) as context:
        page = context.new_page()
        page.set_default_timeout(300_000)
        started = time.perf_counter()
        page.goto(address)
        page.wait_for_function(f"window.jupyterapp && {browser.KERNEL}", polling=50)
        page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        page.wait_for_selector(".gd-canvas[width]", state="attached")
        return time.perf_counter() - started


def _build_unmodified(out: Path, scratch: Path) -> None:
    inputs = scratch / "unmodified-inputs"
    inputs.mkdir(parents=True, exist_ok=True)
    wheels = []
    for content in [*map(runtime.installed_wheel, runtime.INSTALLED), runtime.gdlib_wheel()]:
        wheels.append(inputs / runtime.lock_entry(content, [])["file_name"])
        wheels[-1].write_bytes(content)
    notebook = json.loads(NOTEBOOK.read_bytes())
    notebook["cells"].insert(
        0, {"cell_type": "code", "id": "install", "source": INSTALL, "metadata": {}, "outputs": []}
    )
    (inputs / NOTEBOOK.name).write_text(json.dumps(notebook), encoding="utf-8")

    fresh = inputs / "site"
    shutil.rmtree(fresh, ignore_errors=True)
    options: dict[str, dict[str, Any]] = {
        "LiteBuildConfig": {"contents": [str((inputs / NOTEBOOK.name).resolve())]},
        "PipliteAddon": {"piplite_urls": [str(wheel.resolve()) for wheel in wheels]},
    }
    stock.run_builder(fresh, stock.APPS, options)
    distribution = Distribution(scratch / "cache")
    packages = [distribution.packages[name]["file_name"] for name in distribution.needed_by(runtime.FROM_PYODIDE)]
    (fresh / "pyodide").mkdir()
    for name in (*CORE, *packages):
        (fresh / "pyodide" / name).write_bytes(distribution.read(name))
    (fresh / "pyodide" / runtime.LOCK).write_text(json.dumps(distribution.lock), encoding="utf-8")

    whole = json.loads((fresh / "jupyter-lite.json").read_bytes())
    config = whole["jupyter-config-data"]
    config["exposeAppInBrowser"] = True
    kernel = config["litePluginSettings"]["@jupyterlite/pyodide-kernel-extension:kernel"]
    kernel |= {"pyodideUrl": "./pyodide/pyodide.mjs", "disablePyPIFallback": True}
    (fresh / "jupyter-lite.json").write_text(json.dumps(whole), encoding="utf-8")
    fresh.rename(out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path, help="the folder of a built site")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, browser.served(options.site) as site, browser.chromium() as chromium:
        pairs = [
            (our_seconds(chromium, site), unmodified_seconds(chromium, Path(scratch))) for _ in range(options.runs)
        ]
    for ours, unmodified in pairs:
        print(f"ours {ours:.1f} s, unmodified {unmodified:.1f} s")
    print(f"median ratio {median(ours / unmodified for ours, unmodified in pairs):.2f}; the target is at most {TARGET}")


if __name__ == "__main__":
    main()
