"""What is switched on and off in JupyterLite."""

import json
from pathlib import Path
from typing import Any

from .contents import LISTING

MEMORY = "memoryStorageDriver"
# The kernel asks an index for any of these that is not said to be loaded. worker.js decides what really is.
KERNEL_NEEDS = ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython"]
DISABLED = [
    "@jupyterlite/services-extension:default-drive",  # drive.js takes its place
    # Absent after a hard reload and in some private windows, and the data with it. files.js takes its place.
    "@jupyterlite/application-extension:service-worker-manager",
    "@jupyterlite/application-extension:clear-browser-data",  # two clicks from losing every answer
    "@jupyterlite/application-extension:share-file",  # its link carries none of the student's work
    "@jupyter-notebook/notebook-extension:checkpoints",
    "@jupyter-notebook/notebook-extension:trusted",
    "@jupyter-notebook/notebook-extension:tab-icon",  # its pictures are not shipped
    "@jupyter-notebook/application-extension:tree-updater",  # it makes addresses that a static host cannot answer
    # These lead to apps that the site leaves out, or to other hosts.
    "@jupyter-notebook/lab-extension",
    "@jupyterlab/console-extension",
    "@jupyter-notebook/console-extension",
    "@jupyterlab/tooltip-extension:consoles",
    "@jupyter-notebook/help-extension",
    "@jupyterlab/help-extension:resources",
]
DISABLED_IN_A_NOTEBOOK = [
    "@jupyterlite/application-extension:download",  # it gives the last save, and not the last keystroke
    "@jupyter-notebook/application-extension:dirty",  # keeper.js warns on leaving, and only when work is at risk
]
OVERRIDES = {"@jupyterlab/docmanager-extension:plugin": {"autosave": False}}  # keeper.js saves, and sooner


def write(lite: Path, extensions: dict[str, str], python: str) -> None:
    """`extensions` maps each name to its script, and `python` is the module that starts Pyodide."""
    ours = [{"name": name, "load": script, "extension": "./extension"} for name, script in extensions.items()]
    kernel = {"pyodideUrl": python, "disablePyPIFallback": True, "loadPyodideOptions": {"packages": KERNEL_NEEDS}}
    _amend(
        lite,
        appUrl="./tree",
        contentsAllJsonFile=LISTING,
        federated_extensions=ours,
        disabledExtensions=DISABLED,
        settingsOverrides=OVERRIDES,
        litePluginSettings={"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
        enableMemoryStorage=True,
        settingsStorageDrivers=["asyncStorage", MEMORY],
        workspacesStorageDrivers=[MEMORY],
        exposeAppInBrowser=True,
    )
    _amend(lite / "notebooks", disabledExtensions=DISABLED_IN_A_NOTEBOOK)


def _amend(folder: Path, **changes: Any) -> None:
    file = folder / "jupyter-lite.json"
    whole = json.loads(file.read_bytes())
    config = whole["jupyter-config-data"]
    for name, value in changes.items():
        config[name] = [*config.get(name, []), *value] if isinstance(value, list) else value
    file.write_text(json.dumps(whole, indent=1), encoding="utf-8")
