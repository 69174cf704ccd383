import pytest

from hilfstafeln.geodesy.ellipsoids import Ellipsoid
from hilfstafeln.typeset.building import build
from hilfstafeln.typeset.pdf import find_engine


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The whole appendix, without its PDFs."""
    folder = tmp_path_factory.mktemp("built")
    build(folder, Ellipsoid(), False, lambda steps: None)
    return folder


@pytest.fixture(scope="session")
def tex():
    if find_engine() is None:
        pytest.skip("needs TeX")
