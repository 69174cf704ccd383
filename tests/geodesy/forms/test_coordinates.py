from decimal import Decimal

import pyproj
import pytest

from hilfstafeln import InputError, solve

METHODS = pytest.mark.parametrize("method", ["jordan", "loewe"])


@METHODS
@pytest.mark.parametrize("origin", [(52.4, 13.6), (-33.9, -70.7), (0, 0), (20, 179.9)])
@pytest.mark.parametrize(("north", "east"), [(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 0), (0, 1)])
def test_every_quadrant_agrees_with_proj(method, origin, north, east):
    cassini = pyproj.Proj(proj="cass", ellps="bessel", lat_0=origin[0], lon_0=origin[1])
    latitude, longitude = origin[0] + 0.3 * north, (origin[1] + 0.2 * east + 180) % 360 - 180
    y, x = cassini(longitude, latitude)
    options = {"origin": origin, "method": method, "ellipsoid": "bessel"}
    plane, back = solve.soldner(latitude, longitude, **options), solve.geographic(x, y, **options)
    assert (float(plane.x), float(plane.y)) == pytest.approx((x, y), abs=1e-3)
    found = float(back.latitude), float(back.longitude)
    assert found == pytest.approx((latitude, longitude), abs=1e-8)
    convergence = cassini.get_factors(longitude, latitude).meridian_convergence
    for solution in plane, back:
        assert float(solution.convergence) == pytest.approx(convergence, abs=1e-5)
        assert solution.deviation < Decimal("0.001")
        assert "Result" in str(solution)


@METHODS
def test_the_origin_is_its_own_image(method):
    plane = solve.soldner(52, 13, origin=(52, 13), method=method)
    back = solve.geographic(0, 0, origin=(52, 13), method=method)
    assert (plane.x, plane.y, plane.convergence, back.latitude, back.longitude) == (0, 0, 0, 52, 13)


def test_jordans_series_are_undone_exactly():
    back = solve.geographic(-250_000, 400_000, origin=(49, 11))
    plane = solve.soldner(back.latitude, back.longitude, origin=(49, 11))
    assert abs(plane.x + 250_000) + abs(plane.y - 400_000) < Decimal("0.00005")


@pytest.mark.parametrize(("y", "missed"), [(60_000, 9), (100_000, 68)])
def test_loewes_scheme_misses_x_by_millimetres(y, missed):
    true = solve.geographic(0, y, origin=(52, 0)).rigorous
    found = solve.soldner(true["latitude"], true["longitude"], origin=(52, 0), method="loewe")
    assert round(-1000 * found.x) == missed


def test_a_longitude_is_counted_as_the_origins_is():
    assert solve.geographic(0, 0, origin=(0, 350)).longitude == 350


@METHODS
@pytest.mark.parametrize(
    ("convert", "point", "cause"),
    [
        (solve.soldner, (80, 150), "over the pole"),
        (solve.soldner, (90, 0), "near the pole"),
        (solve.soldner, (60, 80), "do not converge"),
        (solve.geographic, (5e6, 0), "the pole"),
        (solve.geographic, (0, 5e6), "do not converge"),
    ],
)
def test_what_is_out_of_reach_is_refused(method, convert, point, cause):
    with pytest.raises(InputError, match=cause):
        convert(*point, origin=(52, 0), method=method)


@pytest.mark.parametrize("origin", ["52", 52, (52,), (52, 13, 0)])
def test_an_origin_is_two_angles(origin):
    with pytest.raises(InputError, match="two angles"):
        solve.soldner(52, 13, origin=origin)
