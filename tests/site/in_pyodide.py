"""Runs in Pyodide, in a folder with the site's wheels and the course: every cell of every notebook and master."""

import contextlib
import gc
import json
import os
import site
import zipfile
from pathlib import Path


def main():
    for wheel in Path("wheels").glob("*.whl"):
        zipfile.ZipFile(wheel).extractall(site.getsitepackages()[0])
    os.environ["MPLBACKEND"] = "agg"

    from gdlib.interactive import LiveFigure

    results = {}
    for path in sorted(Path("course").absolute().rglob("*.ipynb")):
        namespace = {"__name__": "__main__", "display": print}
        with contextlib.chdir(path.parent), contextlib.redirect_stdout(None):
            for number, cell in enumerate(json.loads(path.read_bytes())["cells"]):
                if cell["cell_type"] == "code":
                    exec(compile("".join(cell["source"]), f"{path.name}, cell {number}", "exec"), namespace)
        figures = [value for value in namespace.values() if isinstance(value, LiveFigure)]
        verdicts = [outcome.status for outcome in getattr(namespace.get("hw"), "verdicts", {}).values()]
        results[f"{path.parent.name}/{path.name}"] = {
            "errors": [figure.error for figure in figures],
            "verdicts": verdicts,
        }
        for figure in figures:
            figure.close()
        gc.collect()
    Path("results.json").write_text(json.dumps(results))


if __name__ == "__main__":  # and not when pytest looks here for doctests
    main()
