"""The table by a plain loop at 50 digits, with no proof: with_mpmath.py COLUMNS ROWS PLACES."""

import sys

from mpmath import cos, log10, mp, mpf, nint, pi, sqrt

columns, rows, places = map(int, sys.argv[1:])
mp.dps = 50
a, e2 = 10 ** mpf("6.8046434637"), 10 ** (mpf("7.8244104237") - 10)
ep2, rho = e2 / (1 - e2), 648000 / pi
log_c, log_rho = log10(a / sqrt(1 - e2)), log10(rho)


def written(x):
    units = int(nint(x * 10**places))
    whole, decimals = divmod(abs(units), 10**places)
    return f"{'-' * (units < 0)}{whole}.{decimals:0{places}d}"


print("latitude,latitude_deg,log_V" + ",log_M,log_N,log_k1" * (columns > 1))
for row in range(rows):
    log_V = log10(1 + ep2 * cos(row / rho) ** 2) / 2
    cells = [log_V]
    if columns > 1:
        log_M = log_c - 3 * log_V
        cells += [log_M, log_c - log_V, log_rho - log_M]
    degrees, seconds = divmod(row, 3600)
    angle = f"{degrees}d{seconds // 60:02d}m{seconds % 60:02d}s"
    print(f"{angle},{degrees}.{(seconds * 10**10 + 1800) // 3600:010d},", end="")
    print(",".join(map(written, cells)))
