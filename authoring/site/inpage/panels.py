"""Where a figure can be cut, so that a narrow screen can stack its panels and keep their lettering legible."""

from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from gdlib.interactive.easels import Easel

WIDEST = 470  # pixels. In the 375 that a phone leaves, its 10-point letters are 11 pixels high
MARGIN = 3

Box = list[int]  # left, bottom, right, top


def panels(easel: Easel) -> list[Box]:
    """Around each axes with its lettering, and each legend or title of the whole figure. Those that overlap are one."""
    fig, view = easel.backgrounds.fig, easel.backgrounds.view
    moving = set(easel.backgrounds.scene.added)
    with easel.backgrounds.scene.passing():  # measuring makes ticks, which would pass for the author's edits
        found = [text.get_tightbbox() for text in fig.texts]
        for ax in fig.axes:
            fixed = [artist for artist in ax.get_default_bbox_extra_artists() if artist not in moving]
            found.append(ax.get_tightbbox(bbox_extra_artists=fixed))
        found += [legend.get_tightbbox() for legend in [*fig.legends, view and view.legend] if legend]
    inside = [Bbox.intersection(box.padded(MARGIN), fig.bbox) for box in _joined([box for box in found if box])]
    return [[round(edge) for edge in box.extents] for box in inside if box] or [[0, 0, *size_of(fig)]]


def _joined(boxes: list[Bbox]) -> list[Bbox]:
    for i, box in enumerate(boxes):
        for j in range(i):
            if box.overlaps(boxes[j]):
                return _joined([*boxes[:j], Bbox.union([boxes[j], box]), *boxes[j + 1 : i], *boxes[i + 1 :]])
    return boxes


def size_of(fig: Figure) -> list[int]:
    return [round(side) for side in fig.bbox.size]


def set_width(fig: Figure, pixels: float) -> None:
    if pixels != round(fig.bbox.width):
        fig.set_figwidth((pixels + 1e-6) / fig.dpi, forward=False)


def narrow_width(easel: Easel) -> int | None:
    """If a panel is too wide for a phone, a width of the figure at which none is. Otherwise cutting will do."""
    fig = easel.backgrounds.fig
    width = usual = round(fig.bbox.width)
    while width > WIDEST:
        set_width(fig, width)
        easel.backgrounds.arrange()
        widest = max(right - left for left, _, right, _ in panels(easel))
        if widest <= WIDEST:
            break
        width = max(WIDEST, round(0.96 * width * WIDEST / widest))
    set_width(fig, usual)
    easel.backgrounds.arrange()
    return None if width == usual else width
