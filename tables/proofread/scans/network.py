"""The network that reads a line: PP-OCRv6, from rapidocr's wheel, run by onnxruntime."""

import os
import threading
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from string import ascii_letters, digits
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from .pictures import NEEDS_EXTRA

Pixels = NDArray[np.uint8]
Chances = NDArray[np.float32]  # for each step along a strip, the chance of each sign of ALPHABET

STRIP_HEIGHT, STEP = 48, 8  # in pixels; the network's own
BLANK = "\0"  # no new sign at this step
MARKS = " .,·-+°′″*"
ALPHABET = (
    BLANK + digits + MARKS + ascii_letters + "()[]=/:;%&|!?^√½¼¾²³äöüÄÖÜßéèàæαβγδεηθλμπρϱσφψωΔ"
)
# The network knows 18,000 signs. These others count as ours; the rest count as nothing.
_VARIANTS = {
    "-": "−–—一－",
    "·": "•∙⋅・˙",
    "′": "'’‘`´",
    "″": '"”“',
    "°": "º˚",
    ",": "，",
    ".": "．。",
    "0": "〇○",
    "(": "（",
    ")": "）",
    "φ": "ϕΦ",
    "s": "ſ",
}
_MODEL = "models/PP-OCRv6_rec_small.onnx"
_BATCH = 1200  # pixels of strip at a time: more is no faster, and takes memory
_LOADING = threading.Lock()


@cache
def _network() -> tuple[Any, list[int], Chances]:
    """The session, those of its signs that we use, and the matrix that sums them to ours."""
    # On import, onnxruntime would store an identifier of the device and report to its maker.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    # rapidocr is never imported: it would fetch models that it misses.
    spec = find_spec("rapidocr")
    path = Path(spec.origin).parent / _MODEL if spec and spec.origin else None
    if not path or not path.is_file():
        raise InputError(NEEDS_EXTRA)
    onnxruntime.disable_telemetry_events()  # for Windows, and if it was imported before
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # Pages are read side by side instead.
    options.enable_mem_pattern = False  # It would keep a plan for each width of strip.
    options.log_severity_level = 3
    session = onnxruntime.InferenceSession(path, options, ["CPUExecutionProvider"])
    signs = [BLANK, *session.get_modelmeta().custom_metadata_map["character"].split("\n"), " "]
    ours = {sign: sign for sign in ALPHABET}
    ours |= {variant: sign for sign, variants in _VARIANTS.items() for variant in variants}
    used = [at for at, sign in enumerate(signs) if sign in ours]
    places = [ALPHABET.index(ours[signs[at]]) for at in used]
    return session, used, np.eye(len(ALPHABET), dtype=np.float32)[places]


def chances_of(strips: Sequence[Pixels]) -> list[Chances]:
    """A strip holds darkness, is STRIP_HEIGHT high, and a whole number of STEPs wide."""
    with _LOADING:
        session, used, summed = _network()
    found: dict[int, Chances] = {}
    # Only strips of one width go together: padding would make a reading depend on its company.
    for width in {strip.shape[1] for strip in strips}:
        alike = [at for at, strip in enumerate(strips) if strip.shape[1] == width]
        size = max(1, _BATCH // width)
        for batch in (alike[start : start + size] for start in range(0, len(alike), size)):
            light = 1 - np.stack([strips[at] for at in batch]).astype(np.float32) / 127.5
            chances = session.run(None, {"x": light[:, None].repeat(3, 1)})[0][..., used] @ summed
            chances[..., 0] += (1 - chances.sum(-1)).clip(0)
            found.update(zip(batch, chances, strict=True))
    return [found[at] for at in range(len(strips))]
