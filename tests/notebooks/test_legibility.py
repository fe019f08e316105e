"""What axe-core cannot see: the inside of a figure, and words that depend on how it looks."""

import re
import runpy

import numpy as np
import pytest
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from authoring import course
from authoring.site.captions import caption
from authoring.site.inpage import panels
from gdlib import plots
from gdlib.interactive import LiveFigure
from gdlib.plots import labels

lessons = pytest.mark.parametrize("source", course.reading_order(), ids=lambda source: source.stem)
everything = pytest.mark.parametrize("source", course.reading_order() + course.masters(), ids=lambda path: path.stem)
WHITE = np.ones(3)
COLOURS = r"yellow|green|orange|pink|blue|gr[ae]y|red|vermilion|wine|olive|indigo|purple|black|white|darker|lighter"
BY_ITS_LOOK = re.compile(
    rf"(?i)\b({COLOURS}|(deeper|deepest|paler?) (the )?tint|(left|right)(-hand)? (panel|plot|chart))\b"
)


def in_the_dark(rgb):
    """invert(0.925) and hue-rotate(180deg), by the formulas of the W3C's Filter Effects."""
    inverted = 0.925 - 0.85 * np.asarray(rgb)
    return (2 * (inverted @ [0.213, 0.715, 0.072]) - inverted).clip(0, 1)


def contrast(ink, ground):
    """WCAG's ratio, in the theme where it is the lower."""

    def luminance(rgb):
        return np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4) @ [0.2126, 0.7152, 0.0722]

    def ratio(*pair):
        low, high = sorted(map(luminance, pair))
        return (high + 0.05) / (low + 0.05)

    return min(ratio(np.array(ink), ground), ratio(in_the_dark(ink), in_the_dark(ground)))


def over(ground, colour, alpha=None):
    *rgb, opacity = to_rgba(colour, alpha)
    return opacity * np.array(rgb) + (1 - opacity) * ground


def lettering(figure):
    """Each text that is drawn, with its size, colour and box, and the picture without any."""
    found = []
    with pytest.MonkeyPatch.context() as patch:

        def note_text(text, renderer):
            if text.get_visible() and text.get_text().strip():
                colour = to_rgba(text.get_color(), text.get_alpha())
                box = Text.get_window_extent(text, renderer)
                found.append((text.get_text(), text.get_fontsize(), colour, box))

        def note_names(names, renderer):
            for name in names.placed():
                corners = names.axes.bbox.p0 + np.array([name.corner, name.corner + name.size]) * figure.fig.dpi / 72
                found.append((name.text, labels.SIZE, name.colour, Bbox(corners)))

        patch.setattr(Text, "draw", note_text)
        patch.setattr(labels.Names, "draw", note_names)
        return found, np.array(figure.image())[::-1] / 255


def faults_of_lettering(figure):
    texts, picture = lettering(figure)
    for words, size, colour, box in texts:
        if size < 10:
            yield f"{words!r} is {size} points"
        if not all(figure.fig.bbox.padded(1).contains(*corner) for corner in box.corners()):
            yield f"{words!r} is cut off at a width of {figure.fig.bbox.width:.0f}"
            continue
        left, bottom, right, top = np.maximum(box.extents, 0).astype(int)
        ground = np.median(picture[bottom : top + 1, left : right + 1], axis=(0, 1))
        if (ratio := contrast(over(ground, colour), ground)) < 4.5:
            yield f"{words!r} has a contrast of {ratio:.1f}"


def faults_of_marks(figure):
    """Lines below the zorder of scenery, and faint copies, only support a mark that is checked."""
    for artist in (child for ax in figure.fig.axes for child in ax.get_children() if child.get_visible()):
        if isinstance(artist, Line2D) and artist.get_zorder() > labels.SCENERY and len(artist.get_xydata()):
            inks = artist.get_color(), artist.get_markeredgecolor()
            if (ratio := max(contrast(over(WHITE, ink, artist.get_alpha()), WHITE) for ink in inks)) < 3:
                yield f"the line {artist.get_label()!r} in {artist.get_color()} has a contrast of {ratio:.1f}"
        elif isinstance(artist, Patch) and artist.get_facecolor() == to_rgba(plots.ALLOWED):
            edge = over(WHITE, artist.get_edgecolor())
            if not artist.get_linewidth() or contrast(edge, WHITE) < 3:
                yield "a region has no edge"


def faults(figure):
    found = []
    for setting in [*figure.board.settings.values(), figure.board.opening]:
        figure.set(**setting)
        found += [*faults_of_lettering(figure), *faults_of_marks(figure)]
    if width := panels.narrow_width(figure.easel):
        panels.set_width(figure.fig, width)
        figure.reset().easel.backgrounds.arrange()
        found += faults_of_lettering(figure)
    return sorted({re.sub(r"_child\d+", "", fault) for fault in found})


@pytest.mark.sampled(3)
@lessons
def test_figures_can_be_read_in_both_themes_and_on_a_phone(source, monkeypatch):
    monkeypatch.chdir(course.built(source).parent)
    made = runpy.run_path(str(source))
    found = {name: faults(figure) for name, figure in made.items() if isinstance(figure, LiveFigure)}
    assert found
    assert not any(found.values()), found


def test_each_kind_of_fault_is_seen():
    assert contrast([0, 0, 0], WHITE) == pytest.approx(15.7, abs=0.3)  # #ececec on #131313
    fig, ax = plots.panels()
    ax.text(0.5, 0.5, "faint", color="#009e73")
    ax.text(0.5, 0.2, "small", fontsize=9)
    ax.set_title("a title that is far too long for the width of a phone, and then some more")
    ax.plot([0, 1], color="#e69f00")
    ax.fill([0, 1, 1], [0, 0, 1], color=plots.ALLOWED, linewidth=0)
    found = "\n".join(faults(LiveFigure(fig, lambda: "", {})))
    for fault in ("'faint' has a contrast of 3.", "9.0 points", "cut off", "#e69f00 has a contrast of 2.3", "no edge"):
        assert fault in found


@everything
def test_each_figure_has_a_title_a_question_and_a_description(source):
    code = source.read_text(encoding="utf-8")
    for function in re.findall(r"(?ms)^@gd\.live\b.*?^def (\w+)", code):
        title, question, description = caption(code, function)
        assert len(title) <= 50, function
        assert question.endswith("?"), function
        assert len(description.split()) >= 15, function
        assert "$" not in title + question + description, function


@everything
def test_nothing_is_named_by_its_colour_or_its_side(source):
    """The dark theme changes the one, and a phone stacks the panels."""
    words = re.sub(r"""(color|colors|c|fc|ec|mfc|mec)["']?[=:] ?["']\w+["']""", "", source.read_text(encoding="utf-8"))
    assert not [match[0] for match in BY_ITS_LOOK.finditer(words)]
