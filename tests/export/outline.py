"""Measures the quality of a rendered silhouette from its alpha channel."""
import numpy as np


def neighbourhood(image):
    """Returns nine shifted copies of an image, one for each pixel of a 3 by 3 neighbourhood."""
    return [np.roll(image, (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1)]


def tangential_ratio(alpha):
    """Returns how much alpha varies along the silhouette, relative to how much it varies across it.

    Fibres that stand out from the body give about 1. A ring, dashes along the silhouette or a hard edge give much less.
    """
    # The gradient of a heavily blurred copy gives the silhouette's inward normal.
    blurred = alpha
    for _ in range(60):
        blurred = np.mean(neighbourhood(blurred), 0)
    inward = np.array(np.gradient(blurred))
    inward /= np.maximum(np.hypot(*inward), 1e-9)
    gradient_y, gradient_x = np.gradient(alpha)
    along = np.abs(gradient_y * inward[1] - gradient_x * inward[0]).sum()
    across = np.abs(gradient_y * inward[0] + gradient_x * inward[1]).sum()
    return along / across


def detached_ratio(alpha, threshold=0.25):
    """Returns the number of visible pixels that are not connected to the body, per pixel of silhouette length."""
    visible = alpha > threshold
    # Erode the opaque pixels to find the body, and then flood-fill from it through the visible pixels.
    body = alpha > 0.99
    for _ in range(4):
        body = np.all(neighbourhood(body), 0)
    length = (body & ~np.all(neighbourhood(body), 0)).sum()
    while not np.array_equal(body, grown := np.any(neighbourhood(body), 0) & visible):
        body = grown
    return (visible & ~body).sum() / length
