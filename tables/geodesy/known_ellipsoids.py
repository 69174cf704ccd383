"""The named ellipsoids: name, defining figures, description."""

# log e² is in Jordan, § 34. log a and Schreiber's pair stand in O. Schreiber, Die konforme
# Doppelprojektion, § 3, p. 5.
_BESSEL = {
    "bessel-jordan": ("log_a=6.8046434637 log_e2=7.8244104237-10", "Bessel 1841, as in Jordan"),
    "bessel-schreiber": (
        "log_a=6.8046434637 log_1me2=9.9970916404-10",
        "Bessel 1841, as in Schreiber",
    ),
}

# The names and figures of PROJ 9.5.
_PROJ = {
    "airy": ("a=6377563.396 rf=299.3249646", "Airy 1830"),
    "andrae": ("a=6377104.43 rf=300", "Andrae 1876"),
    "APL4.9": ("a=6378137 rf=298.25", "Applied Physics 1965"),
    "aust_SA": ("a=6378160 rf=298.25", "Australian National, South American 1969"),
    "bess_nam": ("a=6377483.865 rf=299.1528128", "Bessel 1841 (Namibia)"),
    "bessel": ("a=6377397.155 rf=299.1528128", "Bessel 1841"),
    "clrk66": ("a=6378206.4 b=6356583.8", "Clarke 1866"),
    "clrk80": ("a=6378249.145 rf=293.4663", "Clarke 1880, modified"),
    "clrk80ign": ("a=6378249.2 rf=293.4660212936269", "Clarke 1880, IGN"),
    "CPM": ("a=6375738.7 rf=334.29", "Commission des Poids et Mesures 1799"),
    "danish": ("a=6377019.2563 rf=300", "Andrae 1876, Denmark and Iceland"),
    "delmbr": ("a=6376428 rf=311.5", "Delambre 1810 (Belgium)"),
    "engelis": ("a=6378136.05 rf=298.2566", "Engelis 1985"),
    "evrst30": ("a=6377276.345 rf=300.8017", "Everest 1830"),
    "evrst48": ("a=6377304.063 rf=300.8017", "Everest 1948"),
    "evrst56": ("a=6377301.243 rf=300.8017", "Everest 1956"),
    "evrst69": ("a=6377295.664 rf=300.8017", "Everest 1969"),
    "evrstSS": ("a=6377298.556 rf=300.8017", "Everest, Sabah and Sarawak"),
    "fschr60": ("a=6378166 rf=298.3", "Fischer (Mercury Datum) 1960"),
    "fschr60m": ("a=6378155 rf=298.3", "Modified Fischer 1960"),
    "fschr68": ("a=6378150 rf=298.3", "Fischer 1968"),
    "GRS67": ("a=6378160 rf=298.247167427", "GRS 1967"),
    "GRS80": ("a=6378137 rf=298.257222101", "GRS 1980"),
    "GSK2011": ("a=6378136.5 rf=298.2564151", "GSK-2011"),
    "helmert": ("a=6378200 rf=298.3", "Helmert 1906"),
    "hough": ("a=6378270 rf=297", "Hough"),
    "IAU76": ("a=6378140 rf=298.257", "IAU 1976"),
    "intl": ("a=6378388 rf=297", "International 1924 (Hayford)"),
    "kaula": ("a=6378163 rf=298.24", "Kaula 1961"),
    "krass": ("a=6378245 rf=298.3", "Krasovsky 1942"),
    "lerch": ("a=6378139 rf=298.257", "Lerch 1979"),
    "MERIT": ("a=6378137 rf=298.257", "MERIT 1983"),
    "mod_airy": ("a=6377340.189 b=6356034.446", "Modified Airy"),
    "mprts": ("a=6397300 rf=191", "Maupertuis 1738"),
    "new_intl": ("a=6378157.5 b=6356772.2", "New International 1967"),
    "NWL9D": ("a=6378145 rf=298.25", "Naval Weapons Laboratory 1965"),
    "plessis": ("a=6376523 b=6355863", "Plessis 1817 (France)"),
    "PZ90": ("a=6378136 rf=298.25784", "PZ-90"),
    "SEasia": ("a=6378155 b=6356773.3205", "Southeast Asia"),
    "SGS85": ("a=6378136 rf=298.257", "Soviet Geodetic System 85"),
    "sphere": ("a=6370997 b=6370997", "Sphere of 6 370 997 m"),
    "walbeck": ("a=6376896 b=6355834.8467", "Walbeck"),
    "WGS60": ("a=6378165 rf=298.3", "WGS 60"),
    "WGS66": ("a=6378145 rf=298.25", "WGS 66"),
    "WGS72": ("a=6378135 rf=298.26", "WGS 72"),
    "WGS84": ("a=6378137 rf=298.257223563", "WGS 84"),
}

KNOWN = _BESSEL | _PROJ
DEFAULT = "bessel-jordan"
