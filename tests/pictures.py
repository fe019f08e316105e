"""Compare what a browser painted with what matplotlib draws."""

import base64
import io

import numpy as np
from PIL import Image, ImageFilter


def canvas_pixels(figure):
    return from_address(figure.locator("canvas").evaluate("canvas => canvas.toDataURL()"))


def from_address(address):
    return Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))).convert("RGB")


def differing(picture, *references):
    """The share of pixels that differ from every reference by more than antialiasing would."""
    a, *others = (np.array(image.filter(ImageFilter.GaussianBlur(1.5)), dtype=int) for image in (picture, *references))
    return np.all([np.abs(a - b).max(axis=2) > 50 for b in others], axis=0).mean()


def differing_nearby(picture, reference, reach=3):
    """The same, where a line may lie a few pixels away: another version of matplotlib measures text differently."""

    def unmatched(one, other):
        one, other = (image.filter(ImageFilter.GaussianBlur(1.5)) for image in (one, other))
        low, high = (
            np.array(other.filter(kind(2 * reach + 1)), int) for kind in (ImageFilter.MinFilter, ImageFilter.MaxFilter)
        )
        return ((np.array(one) < low - 50) | (np.array(one) > high + 50)).any(axis=2)

    return (unmatched(picture, reference) | unmatched(reference, picture)).mean()


def sentence(figure):
    return figure.locator(".gd-sentence").inner_text()
