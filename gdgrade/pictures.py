"""Move large pictures out of written answers into files, so that neither the grader nor JupyterLab holds them all."""

import base64
import re
import threading
from pathlib import Path
from urllib.parse import quote

from . import files
from .cells import PICTURES, Cell

LARGEST_INLINE = 50_000  # characters of base64
_INLINE = re.compile(rf"data:({'|'.join(PICTURES)});base64,([A-Za-z0-9+/=]+)")  # as Colab pastes a picture
_WRITING = threading.Lock()  # a team's members, graded at once, have the same pictures


def lightened(cell: Cell, folder: Path) -> Cell:
    """The same cell for a notebook in `folder`."""

    def stored(kind: str, data: str) -> str | None:
        if kind not in PICTURES or len(data) <= LARGEST_INLINE:
            return None
        name = f"pictures/{files.short_digest(data)}{PICTURES[kind]}"
        with _WRITING:
            if not (folder / name).exists():
                files.write_whole(folder / name, base64.b64decode(data + "=="))
        return name

    source, kept = _INLINE.sub(lambda match: stored(match[1], match[2]) or match[0], cell.source), {}
    for name, forms in cell.attachments.items():
        link = next(filter(None, (stored(kind, "".join(data)) for kind, data in forms.items())), None)
        if link is None:
            kept[name] = forms
        for spelling in {name, quote(name)} if link else ():
            source = source.replace(f"attachment:{spelling}", str(link))
        if link and link not in source:
            source += f"\n\n![picture]({link})"
    return Cell(cell.kind, cell.id, source, kept)
