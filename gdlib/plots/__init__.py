"""Draw functions, runs, bounds and unit balls on ordinary matplotlib axes. Set the limits first.

Keywords such as `label`, `color` and `lw` go on to matplotlib. The colours are from Okabe and Ito's and
Paul Tol's colour-blind-safe palettes, with the palest darkened, and each has one meaning throughout the course:

- `FUNCTION`, ink: f itself. `GUIDE`, grey: contours and reference lines.
- `RUN`, blue: the iterates and what they achieve. `OTHER_RUNS`: three more colours, for runs compared with it;
  `RUN_STYLES` pairs all four with dashes.
- `UPPER`, orange: a model or ceiling above f. `LOWER`, green: a tangent or model below f.
- `PROMISE`, pink: what a theorem guarantees. `DUAL`, wine: gradients and their space.
- `ALLOWED`, pale yellow within `ALLOWED_EDGE`: where a condition holds. `BROKEN`, vermilion: where one fails.

>>> fig, ax = gd.plots.panels()
>>> _ = ax.set(xlim=(-2, 2), ylim=(-2, 2))
>>> run = gd.descend("x^2 + 10y^2", [1, 1])
>>> _ = gd.plots.landscape(ax, run.f), gd.plots.path(ax, run)
"""

from .curves import (
    across,
    arrow,
    between,
    bound,
    contours,
    dots,
    errors,
    graph,
    half_plane,
    line_search,
    optimum,
    panels,
    path,
    ruled_out,
    shade,
    unit_ball,
)
from .labels import names
from .landscapes import Surface, landscape
from .palette import (
    ALLOWED,
    ALLOWED_EDGE,
    BROKEN,
    DUAL,
    FUNCTION,
    GUIDE,
    LOWER,
    OTHER_RUNS,
    PROMISE,
    RUN,
    RUN_STYLES,
    UPPER,
    legible,
)

__all__ = [
    "panels", "graph", "contours", "path", "errors", "bound", "line_search", "unit_ball",
    "dots", "optimum", "arrow", "half_plane", "shade", "between", "across",
    "landscape", "Surface", "names", "ruled_out", "legible",
    "FUNCTION", "GUIDE", "RUN", "OTHER_RUNS", "RUN_STYLES", "UPPER", "LOWER", "PROMISE", "DUAL",
    "ALLOWED", "ALLOWED_EDGE", "BROKEN",
]  # fmt: skip
