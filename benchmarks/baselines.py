"""What live figures are compared with."""

from pathlib import Path

import nbformat

from authoring.sources import METADATA

# The least that any slider can cost: one trip to the kernel, and no drawing.
FLOOR = """
import ipywidgets as widgets
step = widgets.FloatSlider(0.1, min=0.01, max=0.19, step=0.002, description="step")
label = widgets.Label("0.1")
step.observe(lambda change: setattr(label, "value", f"{change.new:.4f}"), "value")
widgets.VBox([step, label])
"""

# The usual way: redraw a whole two-panel matplotlib figure on every change.
INTERACT = """
import ipywidgets as widgets, matplotlib.pyplot as plt, numpy as np
k, grid = np.arange(101), np.meshgrid(np.linspace(-3, 3, 80), np.linspace(-2.5, 2.5, 80))

@widgets.interact(step=(0.01, 0.19, 0.0005), L=(2.0, 10.0, 0.02))
def show(step=0.15, L=9.0):
    curvature = np.array([1.0, L])
    points = np.array([-2.0, 1.6]) * (1 - step * curvature) ** k[:, None]
    gap = points**2 @ curvature / 2
    _, (plane, errors) = plt.subplots(1, 2, figsize=(9, 3.8), dpi=100)
    plane.contour(*grid, (grid[0] ** 2 + L * grid[1] ** 2) / 2, levels=10, colors="0.7")
    plane.plot(*points.T, "o-", markersize=3)
    plane.set(xlabel="$x_1$", ylabel="$x_2$")
    errors.semilogy(k, gap, label="gradient descent")
    errors.semilogy(k, gap[0] * abs(1 - step * curvature).max() ** (2 * k), "--", label=r"$\\rho^{2k}\\Delta$")
    errors.set(xlabel="$k$", ylabel=r"$f(x_k)-f^\\star$", ylim=(1e-12, 1e3))
    errors.legend()
    plt.show()
"""


def write(folder: Path) -> None:
    for name, code in (("floor", FLOOR), ("interact", INTERACT)):
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=METADATA)
        nbformat.write(notebook, folder / f"{name}.ipynb")
