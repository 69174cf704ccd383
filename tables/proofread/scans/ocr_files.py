"""ALTO, hOCR and PAGE: the words of somebody else's OCR, with their boxes."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ... import files
from ...errors import InputError

_XML_ROOT = re.compile(r"<(?:[\w.-]+:)?(?:alto|PcGts)[\s>]|<!DOCTYPE\s+(?:alto|PcGts)\b")
_HOCR = re.compile(r"""<\w+\s[^<>]{0,300}class\s*=\s*["']?ocr_page\b""")
_HOCR_LINES = {"ocr_line", "ocrx_line", "ocr_header", "ocr_caption", "ocr_textfloat"}
_HOCR_WORDS = {"ocrx_word", "ocr_word"}
_CHOICES = ("lstm_choices", "timestep", "symbol")  # Tesseract's ids for lists of other readings
# These tags have no end, or need none.
_UNENDED = {"br", "hr", "img", "meta", "link", "wbr", "p", "li", "tr", "td", "th"}
_DEEPEST = 100  # elements within each other; any deeper are taken for part of the one around them
_NUMBER = r"-?\d{1,9}(?:\.\d+)?"
_ENTITIES = "the XML declares entities, which are never expanded; export it without them"


class Token(NamedTuple):
    """A word; or a line or several, where the file does not place their words."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    confidence: float | None = None  # from 0 to 1
    angle: float = 0  # degrees against the clock by which its text is turned
    opens_cell: bool = False


@dataclass
class OcrPage:
    image: str  # the name that the file gives, which may be anything
    size: tuple[float, float]  # zeros if the file does not say
    tokens: list[Token] = field(default_factory=list)
    in_pixels: bool = True


def is_ocr(head: bytes) -> bool:
    text = head.replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    return text.startswith("<") and bool(_XML_ROOT.search(text) or _HOCR.search(text))


def ocr_pages(data: bytes) -> list[OcrPage]:
    if _XML_ROOT.search(data[:65536].replace(b"\0", b"").decode("ascii", "ignore")):
        root = _tree(data)
        pages = list(_alto(root) if root.tag == "alto" else _page_xml(root))
    else:
        text = files.decode(data, "the file")
        if "<!ENTITY" in text:
            raise InputError(_ENTITIES)
        parser = _Hocr()
        parser.feed(text)
        if any(element.on_page for element in parser.open):
            raise InputError("the hOCR's last page has no end: the file is cut off; fetch it again")
        pages = parser.pages
    if not pages:
        raise InputError("the OCR file has no page")
    return pages


def _tree(data: bytes) -> Element:
    """Without namespaces, in which alone the versions differ for us."""

    def refuse(*_: object) -> None:
        raise InputError(_ENTITIES)

    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler = lambda tag, given: builder.start(tag.rpartition(":")[2], given)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(data.lstrip(), True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"the XML is cut off or damaged ({error}); fetch it again") from None
    return builder.close()


def _number(text: str | None) -> float | None:
    try:
        number = float(text or "")
    except ValueError:
        return None
    return number if math.isfinite(number) and abs(number) < 1e7 else None


def _least(confidences: Iterable[float | None]) -> float | None:
    """A figure is no surer than its least sure digit."""
    return min((sure for sure in confidences if sure is not None), default=None)


def _size(page: Element, width: str, height: str) -> tuple[float, float]:
    return _number(page.get(width)) or 0, _number(page.get(height)) or 0


def _angles(page: Element, key: str) -> dict[Element, float]:
    """The angle that each element states, or else the nearest element around it."""
    angles = {page: _number(page.get(key)) or 0}
    for parent in page.iter():
        for child in parent:
            own = _number(child.get(key))
            angles[child] = angles[parent] if own is None else own
    return angles


def _alto(root: Element) -> Iterator[OcrPage]:
    image = root.findtext(".//sourceImageInformation/fileName", "")
    in_pixels = root.findtext(".//MeasurementUnit", "").strip() == "pixel"
    for page in root.iter("Page"):
        tokens, angles = [], _angles(page, "ROTATION")
        for line in page.iter("TextLine"):
            words, angle = line.findall("String"), angles[line]
            texts = [word.get("CONTENT", "") for word in words]
            sure = [_alto_confidence(word) for word in words]
            # A word may leave it to its line to say where it stands across the line.
            across = ("HPOS", "WIDTH") if round(angle / 90) % 2 else ("VPOS", "HEIGHT")
            boxes = [
                _alto_box({key: line.get(key, "") for key in across} | w.attrib) for w in words
            ]
            if all(boxes):
                for text, box, own in zip(texts, filter(None, boxes), sure, strict=True):
                    tokens.append(Token(text, *box, own, angle))
            elif whole := _alto_box(line.attrib):
                tokens.append(Token(" ".join(texts), *whole, _least(sure), angle))
            else:
                raise InputError("the ALTO does not say where its words stand; save it as text")
        yield OcrPage(image, _size(page, "WIDTH", "HEIGHT"), tokens, in_pixels)


def _alto_confidence(word: Element) -> float | None:
    """WC and GC run from 0 to 1. CC has a digit for each sign, from 0 (sure) to 9 (unsure)."""
    signs = [(10 - int(doubt)) / 10 for doubt in re.findall("[0-9]", word.get("CC", ""))]
    glyphs = [_number(glyph.get("GC")) for glyph in word.iterfind("Glyph")]
    return _least([_number(word.get("WC")), *signs, *glyphs])


def _alto_box(given: dict[str, str]) -> tuple[float, float, float, float] | None:
    x, y, width, height = (_number(given.get(key)) for key in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
    if x is None or y is None or width is None or height is None:
        return None
    return x, y, x + width, y + height


def _page_xml(root: Element) -> Iterator[OcrPage]:
    """Text may stand on words, lines, or regions and cells. The finest that has it is taken."""
    for page in root.iter("Page"):
        cells = {*page.iter("TableCell"), *page.iterfind(".//TableRegion/TextRegion")}
        tokens, angles = [], _angles(page, "orientation")
        for region in [*page.iter("TextRegion"), *page.iter("TableCell")]:
            whole = _page_token(region, None)
            lines = [_page_line(line, whole) for line in region.iterfind("TextLine")]
            if whole and not any(lines) and region.find("TextRegion") is None:
                lines = [[whole]]
            angle = angles[region] + (_number(region.get("readingOrientation")) or 0)
            tokens += [
                token._replace(angle=angle, opens_cell=region in cells and not at)
                for line in lines
                for at, token in enumerate(line)
            ]
        size = _size(page, "imageWidth", "imageHeight")
        yield OcrPage(page.get("imageFilename", ""), size, tokens)


def _page_line(line: Element, region: Token | None) -> list[Token]:
    whole = _page_token(line, region)
    words = [_page_token(word, whole or region) for word in line.iterfind("Word")]
    return [whole] if whole and not (words and all(words)) else [*filter(None, words)]


def _page_token(element: Element, around: Token | None) -> Token | None:
    """Without a confidence of its own, it has that of the token around it."""
    coords, readings = element.find("Coords"), element.findall("TextEquiv")
    if coords is None or not readings:
        return None
    older = " ".join(f"{point.get('x')},{point.get('y')}" for point in coords)
    points = re.findall(f"({_NUMBER}),({_NUMBER})", coords.get("points", older))
    reading = min(readings, key=lambda reading: _number(reading.get("index")) or 0)
    text, sure = reading.findtext("Unicode", ""), _number(reading.get("conf"))
    if not points or not text.strip():
        return None
    x, y = ([float(point[axis]) for point in points] for axis in (0, 1))
    sure = around.confidence if around and sure is None else sure
    return Token(text, min(x), min(y), max(x), max(y), sure)


def _property(title: str, name: str) -> list[float]:
    found = re.search(rf"\b(?:{name})((?:\s+{_NUMBER})+)", title)
    return [*map(float, found[1].split())] if found else []


class _Open(NamedTuple):
    """An element of hOCR that has not ended yet, with what it hands down."""

    tag: str = ""
    on_page: bool = False
    token: int | None = None  # which its text goes to
    is_word: bool = False
    rejected: bool = False  # It holds a reading that the engine did not choose.
    angle: float = 0


class _Hocr(HTMLParser):
    """hOCR is HTML: it need not be well-formed XML, and may leave out end tags such as </html>."""

    def __init__(self) -> None:
        super().__init__()
        self.pages: list[OcrPage] = []
        self.open = [_Open()]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {key: value or "" for key, value in attrs}
        classes, title = set(given.get("class", "").split()), given.get("title", "")
        own, box = self.open[-1]._replace(tag=tag), _property(title, "bbox")
        if "ocr_page" in classes:
            image = re.search(r"""\bimage\s+(?:"([^"]*)"|'([^']*)'|([^;]*))""", title)
            size = (box[2], box[3]) if len(box) == 4 else (0, 0)
            self.pages.append(OcrPage("".join(image.groups("")) if image else "", size))
            own, self.open = _Open(tag, on_page=True), [_Open()]
        if tag == "del" or given.get("id", "").startswith(_CHOICES):
            own = own._replace(rejected=True)
        if angle := _property(title, "textangle"):
            own = own._replace(angle=angle[0])
        if self.pages and not own.rejected:
            tokens = self.pages[-1].tokens
            if len(box) == 4 and classes & (_HOCR_WORDS | _HOCR_LINES):
                own = own._replace(token=len(tokens), is_word=bool(classes & _HOCR_WORDS))
                tokens.append(Token("", box[0], box[1], box[2], box[3], angle=own.angle))
            if own.token is not None:
                stated = [n / 100 for key in ("x_wconf", "x_confs?") for n in _property(title, key)]
                stated += [math.exp(-abs(n)) for n in _property(title, "nlp")]  # -log of a chance
                token = tokens[own.token]
                tokens[own.token] = token._replace(confidence=_least([token.confidence, *stated]))
        if (tag not in _UNENDED or box) and len(self.open) < _DEEPEST:
            self.open.append(own)

    def handle_endtag(self, tag: str) -> None:
        tags = [element.tag for element in reversed(self.open)]
        if tag in ("body", "html"):
            del self.open[1:]
        elif tag in tags:
            del self.open[-1 - tags.index(tag) :]

    def handle_data(self, data: str) -> None:
        own = self.open[-1]
        if own.token is not None and not own.rejected and (data.strip() or not own.is_word):
            tokens = self.pages[-1].tokens
            text = tokens[own.token].text + data.replace("\n", " ")
            tokens[own.token] = tokens[own.token]._replace(text=text)
