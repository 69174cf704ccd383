"""Only what lies in a region is read, and boxes stay in the pixels of the whole page."""

import io

import pypdfium2
import pytest
from PIL import Image
from proofread.scans.test_images import assert_read, pages_of, saved
from proofread.scans.test_ocr_files import ROWS, alto, boxed

from hilfstafeln import InputError
from hilfstafeln.proofread.scans.regions import Region


def within(source, *regions):
    return pages_of(source, regions=[*map(Region.parse, regions)])


@pytest.mark.parametrize(
    ("text", "box", "page"),
    [
        ("120,80,900,1400", (120, 80, 900, 1000), None),
        ("10%,5%,90%,60.5%", (200, 50, 1800, 605), None),
        ("3: 0, 0, 50 %, 100%", (0, 0, 1000, 1000), 3),
    ],
)
def test_a_region_is_written_in_pixels_or_per_cent(text, box, page):
    region = Region.parse(text)
    assert (region.box_on(2000, 1000), region.page) == (box, page)
    assert Region.parse(str(region)) == region


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2,3", "cannot read the region"),
        ("-1,2,3,4", "cannot read the region"),
        ("10,10,50%,50%", "mixes pixels and per cent"),
        ("50,10,20,90", "is empty"),
        ("0,0,101%,50%", "beyond 100%"),
        ("0:1,2,3,4", "counted from 1"),
        ("2:1,2,3,4", "there is no page 2"),
        ("0,0,50%,100%", "nothing legible lies in the region"),
        ("900,0,990,50", "outside the page, which measures 80 by 60"),
    ],
)
def test_a_region_that_is_none_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        within(saved(Image.new("L", (80, 60))), text)


def test_text_has_no_regions():
    with pytest.raises(InputError, match="a region needs a scan"):
        within(b"1 2\n", "0,0,9,9")


def test_each_region_of_an_image_is_a_page(slip):
    width, height = slip.image.size
    sheet = Image.new("RGB", (2 * width, 2 * height), "white")
    for corner in (0, 0), (width, 0), (width, height):
        sheet.paste(slip.image, corner)
    first, second = within(saved(sheet), "50%,50%,100%,100%", f"1:0,0,{width},{height}")
    assert (first.name, second.name) == ("page 1, region 1", "page 1, region 2")
    assert_read(first, slip, lambda b: (b[0] + width, b[1] + height, b[2] + width, b[3] + height))
    assert [(page.number, page.region) for page in (first, second)] == [(1, 1), (1, 2)]
    assert_read(second, slip)
    assert [line.text for line in first.lines] == [line.text for line in second.lines]


def test_a_region_of_an_ocr_file_keeps_the_words_within_it():
    written = alto(boxed())
    sized = written.replace("<Page>", '<Page WIDTH="1600" HEIGHT="1400">')
    for (page,) in within(written.encode(), "0,0,800,1400"), within(sized.encode(), "0,0,50%,100%"):
        assert [line.text.split() for line in page.lines] == [row[:2] for row in ROWS]
        assert page.lines[1].placed[1].box == (498, 162, 624, 188)
    with pytest.raises(InputError, match="give the region in pixels"):
        within(written.encode(), "0,0,50%,100%")


@pytest.mark.parametrize(("rotation", "kept"), [(0, "1234"), (90, "5678")])
def test_a_region_of_a_pdf_keeps_the_text_that_is_shown_there(rotation, kept):
    document, raw = pypdfium2.PdfDocument.new(), pypdfium2.raw
    page = document.new_page(200, 300)
    for text, x, y in ("1234", 20, 250), ("5678", 20, 50), ("9090", 150, 250):
        word = raw.FPDFPageObj_NewTextObj(document.raw, b"Helvetica", 10)
        raw.FPDFText_SetText(word, (raw.FPDF_WCHAR * 5)(*map(ord, text)))
        raw.FPDFPageObj_Transform(word, 1, 0, 0, 1, x, y)
        raw.FPDFPage_InsertObject(page.raw, word)
    page.gen_content()
    page.set_rotation(rotation)
    document.save(file := io.BytesIO())
    for region in "0,0,50%,50%", "0,0,100,100":
        assert [line.text for line in within(file.getvalue(), region)[0].lines] == [kept]
