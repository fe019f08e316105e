"""Open JupyterLab on a copy of the course."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path


def open_lab(folder: Path, options: Sequence[str] = ()) -> None:
    """Lab keeps its token, listens on localhost, and asks no other host for news or updates."""
    settings = [os.environ.get("JUPYTER_CONFIG_PATH"), str(Path(__file__).with_name("lab_settings"))]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, settings))  # or a news prompt covers the figure
    from jupyterlab.labapp import LabApp

    defaults = {
        "--ServerApp.root_dir": str(folder.resolve()),
        "--LabApp.default_url": "/lab/tree/start_here.ipynb",
        "--LabApp.news_url": "None",
        "--LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager": "readonly",
        "--ServerApp.ip": "localhost",
    }
    given = {option.split("=")[0].replace("--ip", "--ServerApp.ip") for option in options}
    LabApp.launch_instance([f"{name}={value}" for name, value in defaults.items() if name not in given] + list(options))


if __name__ == "__main__":
    open_lab(Path(sys.argv[1]), sys.argv[2:])
