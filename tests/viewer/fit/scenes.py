"""Random scenes whose renders stand in for photographs, so that the right answer of a fit is known."""
import colorsys
import math
import random
import tomllib

import numpy as np

# These rotations map the seam onto itself: the identity, and half turns about Z and about two diagonals.
SYMMETRIES = [np.eye(3), np.diag([-1, -1, 1]), np.array([[0, 1, 0], [1, 0, 0], [0, 0, -1]]),
              np.array([[0, -1, 0], [-1, 0, 0], [0, 0, -1]])]


def random_scene(number):
    """Returns the config keys and the feltview flags of a scene, as two dictionaries."""
    rng = random.Random(number)
    # Two balls in three are some shade of yellow.
    hue = rng.uniform(0.14, 0.22) if number % 3 else rng.random()
    color = colorsys.hsv_to_rgb(hue, rng.uniform(0.6, 0.9), rng.uniform(0.75, 0.95))
    keys = {"seed": rng.randrange(10**6), "felt.color": "#" + bytes(round(255 * c) for c in color).hex(),
            "seam.widthMm": round(rng.uniform(2, 4.5), 2), "seam.amplitudeRad": round(rng.uniform(0.67, 0.92), 3),
            "seam.twistRad": round(rng.uniform(0.11, 0.26), 3), "wear.amount": rng.choice([0, 0, 0.15, 0.3, 0.5])}
    if rng.random() < 0.4:
        keys |= {"decals.0.image": "builtin:logo.png", "decals.0.panel": "both", "decals.0.angleDeg": 90}
    flags = {"size": "960x720", "ball-px": rng.randrange(420, 600),
             "ball-at": f"{rng.randrange(340, 620)},{rng.randrange(330, 390)}",
             "rotate": ",".join(str(rng.randrange(360)) for _ in "xyz"),
             "lighting": rng.choice(["sun", "studio", "product"]), "light-turn": rng.randrange(-60, 60)}
    return keys, flags


def rotation_of(text):
    """Returns the matrix of a --rotate value."""
    (cx, sx), (cy, sy), (cz, sz) = ((math.cos(math.radians(float(angle))), math.sin(math.radians(float(angle))))
                                    for angle in text.split(","))
    return (np.array([[cz, -sz, 0], [sz, cz, 0], [0, 0, 1]]) @ np.array([[cy, 0, sy], [0, 1, 0], [-sy, 0, cy]])
            @ np.array([[1, 0, 0], [0, cx, -sx], [0, sx, cx]]))


def degrees_between(first, second):
    """Returns the angle between two --rotate values, allowing for the seam's symmetry."""
    trace = max(np.trace(rotation_of(first).T @ rotation_of(second) @ symmetry) for symmetry in SYMMETRIES)
    return math.degrees(math.acos(min((trace - 1) / 2, 1)))


def read_view(folder):
    return tomllib.loads((folder / "view.toml").read_text())
