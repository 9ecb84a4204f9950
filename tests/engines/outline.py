"""Measures of a picture's outline, from its opacity."""
import numpy as np


def around(picture):
    return [np.roll(picture, (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1)]


def crosswise(alpha):
    """How much opacity changes along the outline, against across it.

    Fibres that stand out of a body give about 1. Rings, dashes that follow the outline and a hard edge give little.
    """
    blurred = alpha
    for _ in range(60):
        blurred = np.mean(around(blurred), 0)
    inward = np.array(np.gradient(blurred))
    inward /= np.maximum(np.hypot(*inward), 1e-9)
    down, right = np.gradient(alpha)
    return np.abs(down * inward[1] - right * inward[0]).sum() / np.abs(down * inward[0] + right * inward[1]).sum()


def detached(alpha, level=0.25):
    """The pixels over `level` that are not joined to the body, for each pixel of the outline's length."""
    seen = alpha > level
    body = alpha > 0.99
    for _ in range(4):
        body = np.all(around(body), 0)
    length = (body & ~np.all(around(body), 0)).sum()
    while not np.array_equal(body, grown := np.any(around(body), 0) & seen):
        body = grown
    return (seen & ~body).sum() / length
