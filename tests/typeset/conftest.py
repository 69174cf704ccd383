import pytest

from hilfstafeln.appendix.volumes import read_volume
from hilfstafeln.typeset.book.building import build
from hilfstafeln.typeset.markup.pdf import find_engine


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The whole appendix, without its PDFs."""
    folder = tmp_path_factory.mktemp("built")
    build(folder, read_volume(), False, lambda steps: None)
    return folder


@pytest.fixture(scope="session")
def tex():
    if find_engine() is None:
        pytest.skip("needs TeX")


@pytest.fixture
def visit(browser):
    context = browser.new_context(offline=True)
    complaints = []

    def visit(path, width=1200):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("pageerror", complaints.append)
        page.on("request", lambda r: r.url.startswith(path.as_uri()) or complaints.append(r.url))
        page.goto(path.as_uri())
        return page

    yield visit
    context.close()
    assert not complaints
