"""Matplotlib as tutorials write it. Each idiom sets up a figure, and returns what draws it for a = 1, 2 or 3."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.ticker import FuncFormatter
from matplotlib.transforms import Affine2D

X = np.linspace(0.1, 3, 30)
Z = np.add.outer(X[::5], X[::5] ** 2)
IDIOMS = {}


def idiom(setup):
    IDIOMS[setup.__name__] = setup
    return setup


def on_a_curve(name, change):
    """An idiom that plots a curve, and then calls `change(ax, a)`."""

    def setup(fig):
        ax = fig.add_subplot()
        return lambda a: (ax.plot(X, X**a), change(ax, a))

    IDIOMS[name] = setup


on_a_curve("log_scale_sometimes", lambda ax, a: a == 2 and ax.set_yscale("log"))
on_a_curve("title_sometimes", lambda ax, a: a == 2 and ax.set_title("TWO", loc="left", size=20))
on_a_curve("limit_sometimes", lambda ax, a: a == 2 and ax.set_xlim(0, 9))
on_a_curve("invert_yaxis", lambda ax, a: ax.invert_yaxis())
on_a_curve("box_aspect", lambda ax, a: ax.set(ylim=(0, 9), box_aspect=a / 3))
on_a_curve("equal_scales", lambda ax, a: ax.axis("equal"))
on_a_curve("grid_sometimes", lambda ax, a: a == 2 and ax.grid(color="k", lw=2))
on_a_curve("tick_labels", lambda ax, a: a == 2 and plt.setp(ax.get_xticklabels(), rotation=60, size=15))
on_a_curve("formatter", lambda ax, a: (ax.set_ylim(0, 9), ax.yaxis.set_major_formatter(FuncFormatter(lambda *_: a))))
on_a_curve("spines", lambda ax, a: a == 2 and ax.spines["left"].set_position("center"))
on_a_curve("suptitle", lambda ax, a: a > 1 and plt.suptitle("W" * a, size=20))
on_a_curve("legend_outside", lambda ax, a: ax.legend(["W" * 2 * a], loc="upper left", bbox_to_anchor=(1, 1)))
on_a_curve("twinx", lambda ax, a: a > 1 and ax.twinx().plot(X * (5 - a), 1000 * a / X, "r"))
on_a_curve("secondary_axis", lambda ax, a: a > 1 and ax.secondary_xaxis("top"))
on_a_curve("inset", lambda ax, a: a > 1 and ax.inset_axes((0.2, 0.5, 0.3, 0.4)).plot(X, -(X**a)))


@idiom
def pyplot(fig):
    def draw(a):
        plt.plot(X, np.sin(a * X), label="sine")
        plt.xlabel("x")
        plt.legend()
        plt.show()

    return draw


@idiom
def pyplot_subplots_after_clf(fig):
    fig.add_subplot()

    def draw(a):
        plt.clf()
        for i in range(min(a, 2)):
            plt.subplot(1, min(a, 2), i + 1)
            plt.plot(X, 1000 * X**a)

    return draw


@idiom
def clear(fig):
    ax = fig.add_subplot(title="before")
    ax.plot(X, -X)
    return lambda a: (a > 1 and ax.clear(), ax.scatter(X, X**a), a == 2 and ax.set_title("after"))


@idiom
def set_ydata_and_draw_idle(fig):
    (line,) = fig.add_subplot().plot(X, np.sin(X))
    return lambda a: (line.set_ydata(np.sin(a * X)), fig.canvas.draw_idle())


@idiom
def relim_sometimes(fig):
    ax = fig.add_subplot()
    (line,) = ax.plot(X, X)
    return lambda a: a > 1 and (line.set_data(X, X**a), ax.relim(), ax.autoscale_view())


@idiom
def set_array(fig):
    dots = fig.add_subplot().scatter(X, X, c=X, s=200)
    return lambda a: dots.set_array(np.roll(X, 10 * a))


@idiom
def array_edited_in_place(fig):
    dots = fig.add_subplot().scatter(X, X)
    return lambda a: np.copyto(dots.get_offsets()[:, 1], X / a)


@idiom
def transform_edited_in_place(fig):
    ax, turn = fig.add_subplot(xlim=(-2, 2), ylim=(-2, 2)), Affine2D()
    ax.add_patch(plt.Rectangle((0, 0), 1.5, 1, transform=turn + ax.transData))
    return lambda a: turn.rotate_deg(40 * a)


@idiom
def remove_sometimes(fig):
    lines = fig.add_subplot().plot(X, X, X, -X, lw=4)
    return lambda a: a < 3 and lines[a - 1].remove()


@idiom
def named_bars(fig):
    ax = fig.add_subplot()
    ax.bar(["first"], [1])
    return lambda a: ax.bar_label(ax.bar(["one", "two", "three"][a - 1 :], a), label_type="center")


@idiom
def fill_under_a_fixed_curve_and_grid(fig):
    ax = fig.add_subplot(ylim=(0, 3))
    ax.plot(X, X, "k", lw=4)
    ax.grid(color="k", lw=2)
    return lambda a: ax.fill_between(X, a, color="yellow")


@idiom
def curve_under_a_fixed_inset(fig):
    ax = fig.add_subplot(ylim=(0, 3))
    ax.inset_axes((0.3, 0.3, 0.4, 0.5))
    return lambda a: ax.plot(X, X / a, lw=5)


@idiom
def curve_in_a_fixed_inset(fig):
    inset = fig.add_subplot().inset_axes((0.4, 0.4, 0.4, 0.4))
    return lambda a: inset.plot(X, X**a)


@idiom
def shared_axes(fig):
    top, bottom = fig.subplots(2, sharex=True)
    return lambda a: (top.plot(a * X, X), a == 2 and bottom.semilogx(X, X))


@idiom
def view_init(fig):
    ax = fig.add_subplot(projection="3d")
    ax.plot(X, np.sin(3 * X), X, lw=3)
    return lambda a: ax.view_init(20, 40 * a)


@idiom
def polar(fig):
    ax = fig.add_subplot(projection="polar")
    return lambda a: (ax.plot(a * X, X), a == 2 and ax.set_theta_zero_location("N"))


@idiom
def colour_bar(fig):
    ax = fig.add_subplot()
    return lambda a: fig.colorbar(ax.contourf(1000 * Z**a), ax=ax)


@idiom
def pyplot_colour_bar_sometimes(fig):
    fig.add_subplot()
    return lambda a: (plt.imshow(Z**a), a > 1 and plt.colorbar())


@idiom
def set_clim_under_a_colour_bar(fig):
    image = fig.add_subplot().imshow(Z)
    fig.colorbar(image)
    return lambda a: a > 1 and image.set_clim(0, 4 * a)


@idiom
def colour_bar_in_given_axes(fig):
    ax, cax = fig.subplots(1, 2, width_ratios=[8, 1])
    return lambda a: fig.colorbar(ax.pcolormesh(Z**a), cax=cax)
