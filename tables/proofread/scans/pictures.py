"""Page images in their files: listing them, and decoding one on demand."""

import io
import math
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...errors import InputError
from ..readers import pdf

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_PIXELS = 80_000_000  # A3 at 600 dpi has 70 million
NEEDS_EXTRA = "reading a page image needs an extra: pip install 'hilfstafeln[scans]'"
ILLEGIBLE = "no legible print was found in the image; scan the page flat, at 150 dpi or more"

_FORMATS = ("PNG", "JPEG", "TIFF", "JPEG2000", "WEBP", "GIF", "BMP", "PPM")
_STARTS = (
    *(b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"\0\0\0\x0cjP", b"\xff\x4f\xff\x51"),
    *(b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
)
# PNM begins with its kind, its width and height, and then pixels: bytes, or in P1 to P3 digits.
_PNM = re.compile(rb"P[1-3](?:_\d+){3}|P[4-6](?:_\d+){2}\s".replace(b"_", rb"(?:\s|#.*[\r\n])++"))
# A PDF's page is drawn as finely as its finest image, within these dots an inch.
_LEAST_DPI, _MOST_DPI = 150, 400
_MOST_DRAWN = 30_000_000  # pixels, whatever size the page claims to have
_SUBFILE_TYPE = 254  # the TIFF tag that marks a smaller copy of another frame
_ORIENTATION = 274  # the tag whose values from 5 on exchange width and height
# Pixels are longer than wide by 2.08 in a fax, or 4.16 at most. Other ratios are a header's slip.
_OBLONG = 1.05, 4.2
_MOST_FRAMES = 2**16  # TIFF numbers its pages in two bytes.
_DECODING = threading.Lock()  # One image at a time is held at its full size.


def is_image(head: bytes) -> bool:
    bitmap = head[:2] == b"BM" and head[6:10] == bytes(4)
    return head.startswith(_STARTS) or head[8:12] == b"WEBP" or bitmap or bool(_PNM.match(head))


def installed() -> bool:
    return all(map(find_spec, ("PIL", "cv2", "onnxruntime", "rapidocr")))


@dataclass(frozen=True, slots=True)
class Picture:
    """Where a page's image is. It holds no pixels, so a book of any length takes no room."""

    file: Path | bytes = field(repr=False)
    frame: int = 0
    in_pdf: bool = False
    turns: int = 0  # quarter turns against the clock that set it upright

    @contextmanager
    def opened(self) -> Iterator["Image"]:
        """In shades of grey, as a viewer shows it."""
        with _DECODING:
            yield _drawn(self.file, self.frame) if self.in_pdf else _decoded(self.file, self.frame)


def frames_in(file: Path | bytes) -> list[int]:
    """Only a TIFF has pages; the further frames of other formats are previews or films."""
    frames = [0]
    with _image(file) as image:
        for frame in range(1, _MOST_FRAMES if image.format == "TIFF" else 0):
            try:
                image.seek(frame)
                is_preview = image.getexif().get(_SUBFILE_TYPE, 0) & 1
            except EOFError:
                break
            except Exception:  # The damaged page counts, so that it is named when it is read.
                return [*frames, frame]
            frames += [] if is_preview else [frame]
    return frames


@contextmanager
def _image(file: Path | bytes) -> Iterator["Image"]:
    from PIL import Image

    try:
        # Given a path, Pillow maps an uncompressed TIFF, and garbles one that has an orientation.
        stream = io.BytesIO(file) if isinstance(file, bytes) else file.open("rb")
        with stream, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="PIL")
            with Image.open(stream, "r", _FORMATS) as image:
                yield image
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise _too_large() from None
    except Exception:  # Pillow's decoders raise errors of every kind.
        raise InputError("the image is cut off or damaged; fetch or scan it again") from None


def _too_large() -> InputError:
    return InputError(
        f"the image has more than {MAX_PIXELS // 10**6} million pixels; reduce it to 400 dpi"
    )


def _decoded(file: Path | bytes, frame: int) -> "Image":
    from PIL import ImageOps

    with _image(file) as image:
        image.seek(frame)
        if (pixels := image.width * image.height) > MAX_PIXELS:
            raise _too_large()
        wider, taller = _stretch(image)
        if pixels * wider * taller > MAX_PIXELS:
            raise _too_large()
        image.draft("L", None)
        ImageOps.exif_transpose(image, in_place=True)
        return _grey(image).resize((round(image.width * wider), round(image.height * taller)))


def _stretch(image: "Image") -> tuple[float, float]:
    """The factors for the width and height of the upright image that make its pixels square."""
    stated = (image.info.get(key) for key in ("dpi", "resolution", "aspect", "jfif_density"))
    across, down = map(float, next(filter(None, stated), (1, 1)))
    if image.getexif().get(_ORIENTATION) in range(5, 9):
        across, down = down, across
    coarse, fine = sorted((across, down))
    if _OBLONG[0] * coarse < fine < _OBLONG[1] * coarse:
        return fine / across, fine / down
    return 1, 1


def _grey(image: "Image") -> "Image":
    import numpy as np
    from PIL import Image

    if image.mode == "LAB":
        return image.getchannel("L")
    if image.mode.startswith(("I", "F")):  # Pillow would clip these, not scale them.
        deep = np.array(image, np.float32)
        deep *= 255 / max(float(deep.max()), 1e-9)
        return Image.fromarray(deep.clip(0, out=deep).astype(np.uint8))
    if not image.has_transparency_data:
        return image.convert("L")
    shaded = image.convert("LA")
    paper = Image.new("L", image.size, "white")
    paper.paste(shaded, mask=shaded)
    return paper


def images_on(page: Any) -> list[tuple[float, tuple[int, int]]]:
    """For each image of a PDF's page, the share of the page that it covers, and its pixels."""
    from pypdfium2 import raw

    found = []
    forms: dict[int, float] = {}  # how each level of nesting scales an area
    for item in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM]):
        a, b, c, d, _, _ = item.get_matrix().get()
        forms[item.level] = area = abs(a * d - b * c) * forms.get(item.level - 1, 1.0)
        if item.type == raw.FPDF_PAGEOBJ_IMAGE:
            width, height = raw.c_uint(), raw.c_uint()
            raw.FPDFImageObj_GetImagePixelSize(item.raw, width, height)
            found.append((area / math.prod(page.get_size()), (width.value, height.value)))
    return found


def _drawn(file: Path | bytes, frame: int) -> "Image":
    with pdf.opened(file) as document, closing(document[frame]) as page:
        area = math.prod(page.get_size())
        images = [(share, math.prod(size)) for share, size in images_on(page) if share]
        if any(pixels > MAX_PIXELS for _, pixels in images):
            raise _too_large()
        finest = max((pixels / share for share, pixels in images), default=math.inf)
        pixels = min(max(finest, area * (_LEAST_DPI / 72) ** 2), area * (_MOST_DPI / 72) ** 2)
        # Some PDFs give a page a point for each pixel, and some make it the size of a stamp.
        if images:
            pixels = min(pixels, 4 * finest) if pixels > finest else max(pixels, min(finest, 9e6))
        scale = math.sqrt(min(pixels, _MOST_DRAWN) / area)
        # PDFium rounds the size up, and one pixel more would blur them all.
        with closing(page.render(scale * (1 - 1e-6), grayscale=True)) as bitmap:
            image: Image = bitmap.to_pil().convert("L")
            return image
