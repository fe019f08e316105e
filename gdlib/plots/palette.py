"""The course's colours. The docstring of `gdlib.plots` says what each means."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.colors import to_hex, to_rgb

# Each has a contrast of at least 3 against the page, light or dark. The pale region has it in its edge.
FUNCTION, GUIDE = "#222222", "#8e8e8e"
RUN, OTHER_RUNS = "#0072b2", ("#5196e4", "#332288", "#999733")
RUN_STYLES: list[dict[str, Any]] = [
    {"color": color, "linestyle": dashes}
    for color, dashes in zip((RUN, *OTHER_RUNS), ("-", "--", "-.", ":"), strict=True)
]
UPPER, LOWER = "#cc8418", "#009e73"
PROMISE, DUAL = "#c4649a", "#882255"
ALLOWED, ALLOWED_EDGE, BROKEN = "#f0e44255", "#8f8200", "#c44400"
GROUND = "#46688f"

LIGHTEST_LETTERS = 0.075  # in luminance, which keeps a contrast of 4.5 on a landscape's tint


@lru_cache(64)
def legible(colour: str) -> str:
    """The colour, darkened until letters in it can be read.

    >>> gd.plots.legible("white"), gd.plots.legible("navy")
    ('#4f4f4f', '#000080')
    """
    linear = np.array(to_rgb(colour)) ** 2.2
    luminance = linear @ [0.2126, 0.7152, 0.0722]
    if luminance > LIGHTEST_LETTERS:
        linear *= LIGHTEST_LETTERS / luminance
    return to_hex(linear ** (1 / 2.2))
