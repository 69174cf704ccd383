"""Which letters a PDF's page shows, found by drawing it with and without them.

Text may be cropped, clipped, painted over, white, or in a layer that is switched off. PDFium lists
it all the same, but only a letter that changes the picture is there for a reader.
"""

import ctypes
import re
from collections import Counter, defaultdict
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from ...errors import caution, quoted
from .glyphs import Rule

UNKNOWN = "\ufffd"

_LETTER_HEIGHT = 16  # pixels, at which a point or a minus still leaves a clear mark
_SMALL = 3  # pixels
_MOST_PIXELS = 12_000_000
_FAINT = 8  # of 255 greys; a smaller change is not seen
_LAYERS = 8  # of text upon text that are told apart: the bits of a byte
_PASSES = 3  # Each finds the text that was set exactly upon hidden text.
_SAMPLES = 3  # of each letter of a font, whose shape is looked at
# A font of symbols takes its codes from Latin-1 or from private use. Those excepted are
# bars by right; PDFium has the code 2 for a hyphen.
_MAYBE_FALSE = re.compile("(?![-\2~=¬·_])[\0-\xff\ue000-\uf8ff\ufffd]")


class _Letter(NamedTuple):
    at: int  # its index in the text
    box: Rule  # of its ink


class _Picture:
    """The page in greys, with only the chosen text objects."""

    def __init__(self, page: Any, letter_height: float) -> None:
        from pypdfium2 import raw

        page.set_rotation(0)
        for index in reversed(range(raw.FPDFPage_GetAnnotCount(page))):
            note = raw.FPDFPage_GetAnnot(page, index)
            kind = raw.FPDFAnnot_GetSubtype(note)
            raw.FPDFPage_CloseAnnot(note)
            if kind == raw.FPDF_ANNOT_TEXT:  # A reader looks behind the icon of a comment.
                raw.FPDFPage_RemoveAnnot(page, index)
        self._page, (self._left, _, _, self._top) = page, page.get_bbox()
        width, height = page.get_size()
        self._scale = min(_LETTER_HEIGHT / letter_height, (_MOST_PIXELS / width / height) ** 0.5)
        self.objects = [item.raw for item in page.get_objects([raw.FPDF_PAGEOBJ_TEXT])]
        _switch(self.objects, False)
        self.blank = self._drawn()
        self._across, self._down = self.blank.shape[1] / width, self.blank.shape[0] / height

    def _drawn(self) -> Any:
        return self._page.render(self._scale, grayscale=True).to_numpy().copy()

    def ink(self, objects: list[Any]) -> Any:
        """The pixels that these objects change."""
        _switch(objects, True)
        drawn = self._drawn()
        _switch(objects, False)
        return np.maximum(drawn, self.blank) - np.minimum(drawn, self.blank) > _FAINT

    def point(self, x: float, y: float) -> complex:
        """In pixels from the top left corner, to the right and upwards."""
        return complex((x - self._left) * self._across, (y - self._top) * self._down)

    def pixels(self, box: Rule) -> tuple[slice, slice]:
        first, last = self.point(box.left, box.top), self.point(box.right, box.bottom)
        return _span(-first.imag, -last.imag), _span(first.real, last.real)

    def shows(self, rule: Rule) -> bool:
        """Whether anything is drawn around the rule's middle."""
        x, y, reach = (rule.left + rule.right) / 2, (rule.bottom + rule.top) / 2, 4 / self._scale
        around = self.blank[self.pixels(Rule(x - reach, x + reach, y - reach, y + reach))]
        return bool(around.size and np.ptp(around) > _FAINT)


def _span(start: float, end: float) -> slice:
    """A letter is drawn at whole pixels, and so may miss a box that is very small."""
    slack = end - start < _SMALL
    return slice(int(min(max(0, start - slack), 1e9)), int(min(max(0, end + 1 + slack), 1e9)))


def _switch(objects: list[Any], on: bool) -> None:
    from pypdfium2 import raw

    for item in objects:
        raw.FPDFPageObj_SetIsActive(item, on)


def as_shown(page: Any, text: Any, rules: list[Rule]) -> tuple[Any, dict[int, str], list[Rule]]:
    """The page's text, what to read for some of its letters (nothing, if hidden), and its rules."""
    objects = _text_objects(text)
    heights = [x.box.top - x.box.bottom for _, letters in objects for x in letters]
    if not heights or not median(heights) > 0:
        return text, {}, rules
    picture, gone = _Picture(page, median(heights)), set[int]()
    for remaining in reversed(range(_PASSES)):
        signs = _signs(picture, text, objects)
        hidden = [item for item, own in objects if all(signs.get(x.at) == "" for x in own)]
        if not hidden or not remaining:
            break
        # PDFium lists a letter once if it is set twice in one place, as in a figure that was
        # painted over and corrected. So the text is listed again without what is hidden.
        gone |= set(map(_address, hidden))
        _switch([item for item in picture.objects if _address(item) not in gone], True)
        text = page.get_textpage()
        objects = _text_objects(text)
        _switch(picture.objects, False)
    return text, signs, list(filter(picture.shows, rules))


def _address(pointer: Any) -> int:
    return ctypes.addressof(pointer.contents) if pointer else 0


def _text_objects(text: Any) -> list[tuple[Any, list[_Letter]]]:
    from pypdfium2 import raw

    objects: dict[int, tuple[Any, list[_Letter]]] = {}
    sides, handle = [ctypes.c_double() for _ in range(4)], text.raw
    for at in range(text.count_chars()):
        item = raw.FPDFText_GetTextObject(handle, at)
        is_space = raw.FPDFText_GetUnicode(handle, at) in (0x20, 0xA0)
        if item and not is_space and not raw.FPDFText_IsGenerated(handle, at):
            raw.FPDFText_GetCharBox(handle, at, *sides)
            letter = _Letter(at, Rule(*(side.value for side in sides)))
            objects.setdefault(_address(item), (item, []))[1].append(letter)
    return list(objects.values())


def _signs(
    picture: _Picture, text: Any, objects: list[tuple[Any, list[_Letter]]]
) -> dict[int, str]:
    from pypdfium2 import raw

    signs: dict[int, str] = {}
    places: dict[tuple[int, int], list[int]] = defaultdict(list)  # by font and code
    shapes: dict[tuple[int, int], Counter[str]] = defaultdict(Counter)
    for layer in _layers(picture, objects):
        ink = picture.ink([item for item, _ in layer])
        for item, letters in layer:
            font = raw.FPDFTextObj_GetFont(item)
            for at, box in letters:
                own, code = ink[picture.pixels(box)], raw.FPDFText_GetUnicode(text.raw, at)
                if own.any():
                    places[key := (_address(font), code)].append(at)
                    if len(places[key]) <= _SAMPLES and _MAYBE_FALSE.match(chr(code % 0x10000)):
                        shapes[key][_shape(ink, picture, text, at, box)] += 1
                elif not own.size or _can_draw(font, code):
                    signs[at] = ""
    for (font, code), votes in shapes.items():
        sign = votes.most_common(1)[0][0]
        if sign and sign != chr(code):
            signs |= dict.fromkeys(places[font, code], sign)
            if chr(code).isalnum():
                caution(
                    f"a font of the PDF gives the sign {sign} the code of {quoted(chr(code))}; "
                    f"it is read as the page shows it"
                )
            if chr(code).isdigit():  # It is a font of symbols, so its other digits are none.
                digits = (at for n in b"0123456789" for at in places.get((font, n), ()))
                signs = dict.fromkeys(digits, UNKNOWN) | signs
    return signs


def _layers(
    picture: _Picture, objects: list[tuple[Any, list[_Letter]]]
) -> list[list[tuple[Any, list[_Letter]]]]:
    """Objects that overlap are drawn apart, lest the ink of one be taken for the other's."""
    taken, layers = np.zeros(picture.blank.shape, np.uint8), defaultdict(list)
    for item, letters in objects:
        left, right, bottom, top = zip(*(letter.box for letter in letters), strict=True)
        area = taken[picture.pixels(Rule(min(left), max(right), min(bottom), max(top)))]
        used = int(np.bitwise_or.reduce(area, axis=None))
        free = next((n for n in range(_LAYERS) if not used >> n & 1), _LAYERS - 1)
        area |= 1 << free
        layers[free].append((item, letters))
    return list(layers.values())


def _can_draw(font: Any, code: int) -> bool:
    """A font that is only named may lack a letter here that other viewers show."""
    from pypdfium2 import raw

    only_named = (
        not raw.FPDFFont_GetIsEmbedded(font) and raw.FPDFFont_GetBaseFontName(font, None, 0) > 1
    )
    return not only_named or bool(raw.FPDFFont_GetGlyphPath(font, code, 1))


def _shape(ink: Any, picture: _Picture, text: Any, at: int, box: Rule) -> str:
    """The minus or the plus, if the letter is drawn as one."""
    from pypdfium2 import raw

    x, y, matrix = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX()
    raw.FPDFText_GetCharOrigin(text.raw, at, x, y)
    raw.FPDFText_GetMatrix(text.raw, at, matrix)
    rows, columns = picture.pixels(box)
    down, across = np.nonzero(ink[rows, columns])
    # Each pixel as a complex number from the letter's origin, turned so that the line is level.
    points = across + columns.start + 0.5 - 1j * (down + rows.start + 0.5)
    points -= picture.point(x.value, y.value)
    points *= np.exp(-1j * np.angle(complex(matrix.a, matrix.b)))
    width, height = np.ptp(points.real) + 1, np.ptp(points.imag) + 1
    middle = complex(points.real.min() + (width - 1) / 2, points.imag.min() + (height - 1) / 2)
    # A bar at the foot or the head of the line may be all that is left of a half-covered digit.
    if width > 3 * height and 0.15 * width < middle.imag < 0.9 * width:
        return "−"
    off_axes = np.minimum(abs((points - middle).real), abs((points - middle).imag)).max()
    return "+" if 0.75 < width / height < 1.33 and width > 6 and off_axes < width / 8 else ""
