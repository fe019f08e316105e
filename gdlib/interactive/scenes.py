"""Start each drawing from the figure as it was set up, and tell the artists that it adds from the rest."""

import contextlib
import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from .recorder import Recorder, Unrecordable
from .snapshots import Snapshot


class Scene:
    """A figure, and the artists added by the last drawing. While `revision` and `difference` stay, so does the rest."""

    def __init__(self, fig: Figure, layered: bool = False) -> None:
        self.fig, self._layered = fig, layered
        self.added: list[Artist] = []
        self.revision = 0  # counts the author's edits outside the drawing function
        self.difference: object = None
        self._fixed = self._artists()
        self._is_passing = self._is_edited = False

    @cached_property
    def _snapshot(self) -> Snapshot:
        return Snapshot(self.fig)

    @property
    def axes(self) -> list[Any]:
        """With their insets and secondary axes."""
        found: list[Any] = list(self.fig.axes)
        for ax in found:  # grows as it goes
            found += ax.child_axes
        return found

    def _artists(self) -> list[Artist]:
        """The axes, and what has been plotted in them."""
        found = [*self.axes, *self.fig.legends]
        for ax in self.axes:
            found += filter(None, [*ax._children, ax.get_legend()])
        return found

    @contextlib.contextmanager
    def passing(self) -> Iterator[None]:
        """What changes in here is undone before the next drawing. What the author changes elsewhere stays."""
        if self._is_passing:
            yield
            return
        if self.fig.stale:
            for part in self._snapshot.unnoted():
                part.keep_edit()
                self.revision += 1
                self._is_edited = True
        self._is_passing = True
        try:
            yield
        finally:
            self._is_passing = False
            self._snapshot.note()
            self.fig.stale = False

    def draw(self, drawing: Callable[[], Any]) -> Any:
        """Undo the last drawing, call this one, and return what it returns."""
        if not self._layered:  # a few edits, such as view_init, do not say so. Drawing ahead has no time to look
            self.fig.stale = True
        with self.passing():
            last = {} if self._is_edited else dict(self._snapshot.changed)
            self._drop_axes(set(self.fig.axes).intersection(self.added))
            self._snapshot.go_back({})
            if self._is_edited:
                self._snapshot, self._is_edited = Snapshot(self.fig), False
            before = set(self._artists())
            try:
                result = drawing()
            except Exception:
                self._drop_axes(set(self.fig.axes) - before)
                self._snapshot.note()
                self._snapshot.go_back(last)  # the page keeps the last picture, and a drag is read against that
                raise
            finally:
                after = self._artists()
                self.added = [artist for artist in after if artist not in before]
                self._fixed = [artist for artist in after if artist in before]
            for ax in self.axes:
                ax.get_xlim()  # matplotlib puts off autoscaling until it is asked
        self.difference = self._snapshot.difference(ignored=self.moving)
        return result

    def _drop_axes(self, axes: set[Axes]) -> None:
        """Going back would not do, since matplotlib keeps outside the figure which axes share their limits."""
        for ax in axes:
            self.fig.delaxes(ax)
            self._snapshot.note()

    @property
    def moving(self) -> list[Artist]:
        """The added artists that get no room of their own, or the axes would shift as a label moves."""
        axes = self.axes
        return [artist for artist in self.added if artist not in axes and not _is_a_placed_legend(artist)]

    @property
    def legends(self) -> list[Artist]:
        return [artist for artist in self._fixed + self.added if isinstance(artist, Legend)]

    @property
    def foreground(self) -> list[Artist]:
        """What is drawn over the background, bottom first. The author's legends and names stay above the curves."""
        on_top = [a for a in self._fixed if isinstance(a, Legend) or getattr(a, "avoids_curves", False)]
        return sorted(dict.fromkeys(self.raised + self.added + on_top), key=lambda artist: artist.get_zorder())

    @property
    def raised(self) -> list[Artist]:
        """The fixed artists that an added one must not bury."""
        if self._layered:  # always the same ones, so that frames drawn ahead share their background
            return [a for a in self._fixed if isinstance(a, Line2D | FancyArrowPatch) and a.zorder >= Line2D.zorder]
        found: list[Artist] = []
        for ax in self.axes:
            lowest = min((artist.get_zorder() for artist in self.added if artist.axes is ax), default=math.inf)
            inside = [artist for artist in self._fixed if artist.axes is ax and artist is not ax]
            if lowest < math.inf and _is_ruled(ax):
                inside += [ax.xaxis, ax.yaxis, *ax.spines.values()]
            found += [artist for artist in inside if artist.get_zorder() > lowest]
        return found

    @property
    def labelled(self) -> dict[str, Artist]:
        found: dict[str, Artist] = {}
        for ax in self.fig.axes:
            for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
                found.setdefault(label, handle)
        return found

    @contextlib.contextmanager
    def background_only(self) -> Iterator[None]:
        hidden = [artist for artist in self.foreground if artist.get_visible()]
        for artist in hidden:
            artist.set_visible(False)
        try:
            yield
        finally:
            for artist in hidden:
                artist.set_visible(True)

    def record(self, recorder: Recorder) -> bool:
        """Record the foreground; False, with nothing recorded, if some artist needs a full redraw."""
        recorder.start()
        try:
            artists = self.foreground
            homes = {artist.axes for artist in artists if artist.axes}
            if set(artists) & set(self.axes) or not all(map(self._is_in_plain_view, homes)):
                raise Unrecordable
            for artist in artists:
                artist.draw(recorder)
        except Unrecordable:
            recorder.start()
            return False
        return True

    def _is_in_plain_view(self, ax: Any) -> bool:
        """Whether these axes are flat, shown, and not under others."""
        later = self.fig.axes[self.fig.axes.index(ax) + 1 :] if ax in self.fig.axes else []
        covers = [other for other in later if other.patch.get_visible()] + ax.child_axes
        is_covered = any(other.bbox.fully_overlaps(ax.bbox) for other in covers)
        return ax.name == "rectilinear" and ax.get_visible() and not is_covered


def _is_a_placed_legend(artist: Artist) -> bool:
    """Such a legend may lie outside the axes."""
    return isinstance(artist, Legend) and (artist.axes is None or artist.get_bbox_to_anchor() is not artist.axes.bbox)


def _is_ruled(ax: Axes) -> bool:
    """Whether a grid or a spine crosses these axes."""
    if ax.name != "rectilinear" or not ax.axison:
        return False
    has_a_grid = any(axis.get_tick_params().get("gridOn") for axis in (ax.xaxis, ax.yaxis))
    return has_a_grid or any(ax.spines[side].get_position() != ("outward", 0) for side in ("left", "bottom"))
