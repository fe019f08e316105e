"""A matplotlib renderer that records paths for painter.js to replay."""

from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.textpath import TextToPath
from matplotlib.transforms import Affine2D, Bbox

FAR = 1e5  # pixels; beyond this a canvas loses precision, and dashes take for ever
MOST_OPERATIONS = 2000  # past this a PNG is quicker
MOST_CACHED_TEXTS = 256


class Unrecordable(Exception):
    """The artist needs more than paths: an image, a hatch, a gradient, a shaped clip."""


class Recorder(RendererBase):
    """Coordinates are the figure's pixels, with y upwards."""

    def __init__(self, fig: Figure) -> None:
        super().__init__()
        self._fig, self.dpi = fig, fig.dpi
        self._outlines = TextToPath()
        self._glyphs: dict[Any, Path] = {}
        self.start()

    def start(self) -> None:
        self.width, self.height = self._fig.bbox.size
        self._visible = (-20.0, -20.0, self.width + 20, self.height + 20)
        self.operations: list[dict[str, Any]] = []
        self._vertices: list[np.ndarray] = []
        self._codes: list[np.ndarray] = []
        self._count = 0

    def paths(self) -> tuple[np.ndarray, np.ndarray]:
        """Every vertex, and every vertex's code. An operation names a stretch of them."""
        if not self._vertices:
            return np.empty((0, 2)), np.empty(0, np.uint8)
        return np.concatenate(self._vertices), np.concatenate(self._codes)

    def data(self) -> bytes:
        """The paths unrounded: every vertex as two float32, then every code as one byte."""
        vertices, codes = self.paths()
        return vertices.astype("<f4").tobytes() + codes.tobytes()

    def draw_path(self, gc: Any, path: Path, transform: Any, rgbFace: Any = None) -> None:
        filled = rgbFace is not None
        clip = None if filled else (0, 0, self.width, self.height)  # as Agg does, so that dashes fall alike
        simplify = path.should_simplify and not filled
        cleaned: Any = path.cleaned(transform, remove_nans=True, clip=clip, simplify=simplify, curves=True)
        vertices, codes = cleaned.vertices[:-1], cleaned.codes[:-1]  # the last is a STOP
        if len(codes) < 2:
            return
        if np.abs(vertices).max() > FAR:
            if filled:  # clamping alone would bend the edges that cross the picture
                window = Bbox.from_extents(*self._visible)
                rings = [
                    Path(ring).clip_to_bbox(window) for ring in Path(vertices.clip(-1e15, 1e15), codes).to_polygons()
                ]
                cleaned = Path.make_compound_path(*rings)
                if cleaned.codes is None:
                    return
                vertices, codes = cleaned.vertices, cleaned.codes
            vertices = vertices.clip(-FAR, FAR)
        self._add(gc, rgbFace, path=self._store(vertices, codes))

    def draw_markers(
        self, gc: Any, marker_path: Path, marker_trans: Any, path: Path, trans: Any, rgbFace: Any = None
    ) -> None:
        at = trans.transform(path.vertices)
        at = at[((at > self._visible[:2]) & (at < self._visible[2:])).all(axis=1)]
        if len(at):
            shape: Any = marker_path.cleaned(marker_trans, curves=True)
            outline = self._store(shape.vertices[:-1], shape.codes[:-1])
            self._add(gc, rgbFace, path=outline, at=self._store(at, np.zeros(len(at), np.uint8)))

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        key = s, hash(prop), ismath
        if key not in self._glyphs:
            if len(self._glyphs) > MOST_CACHED_TEXTS:
                self._glyphs.clear()
            vertices, codes = self._outlines.get_text_path(prop, s, ismath=ismath)
            self._glyphs[key] = Path(vertices, codes)
        size = self.points_to_pixels(prop.get_size_in_points()) / self._outlines.FONT_SCALE
        gc.set_linewidth(0)
        self.draw_path(gc, self._glyphs[key], Affine2D().scale(size).rotate_deg(angle).translate(x, y), gc.get_rgb())

    def _refuse(self, *arguments: Any, **options: Any) -> None:
        raise Unrecordable

    draw_image = draw_gouraud_triangles = draw_quad_mesh = start_filter = _refuse

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def points_to_pixels(self, points: Any) -> Any:
        return points * self.dpi / 72

    def _store(self, vertices: np.ndarray, codes: np.ndarray) -> list[int]:
        self._vertices.append(vertices)
        self._codes.append(codes)
        self._count += len(codes)
        return [self._count - len(codes), self._count]

    def _add(self, gc: Any, face: Any, **operation: Any) -> None:
        plain = gc.get_hatch() is None and gc.get_clip_path()[0] is None and gc.get_sketch_params() is None
        if not plain or len(self.operations) > MOST_OPERATIONS:
            raise Unrecordable
        if face is not None:
            operation["fill"] = _css(*face[:3], gc.get_alpha() if gc.get_forced_alpha() or len(face) < 4 else face[3])
        if gc.get_linewidth() > 0 and gc.get_rgb()[3] > 0:
            offset, dashes = gc.get_dashes()
            operation |= {
                "stroke": _css(*gc.get_rgb()),
                "width": self.points_to_pixels(gc.get_linewidth()),
                "cap": gc.get_capstyle().replace("projecting", "square"),
                "join": gc.get_joinstyle(),
                "dashes": [] if dashes is None else [self.points_to_pixels(float(dash)) for dash in dashes],
                "offset": self.points_to_pixels(float(offset)),
            }
        if (clip := gc.get_clip_rectangle()) is not None:
            operation["clip"] = clip.get_points().ravel().tolist()
        self.operations.append(operation)


def _css(*rgba: float) -> str:
    return "#" + bytes(round(255 * channel) for channel in rgba).hex()
