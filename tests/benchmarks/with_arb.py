"""The table by a loop over Arb, tuned by hand: with_arb.py COLUMNS ROWS PLACES.

Each row costs one cosine and one logarithm, which all columns share, at the least precision that
nearly always decides the rounding. A row that it does not decide is done again with twice as much.
"""

import sys

from flint import arb, ctx, fmpq

columns, rows, places = map(int, sys.argv[1:])


def constants():
    """Each column is log V times a factor plus a term, in units of the last place."""
    ln10, one = arb.const_log10(), 10**places
    log_a, e2 = arb(fmpq(68046434637, 10**10)), (fmpq(78244104237 - 10**11, 10**10) * ln10).exp()
    log_c = log_a - (1 - e2).log() / (2 * ln10)
    log_rho = (648000 / arb.pi()).log() / ln10
    factor, half = one / (2 * ln10), arb(0.5)
    return (
        arb.pi() / 324000,  # twice a second
        e2 / (1 - e2) / 2,
        factor,
        half,
        # The whole parts, 6 and −1, are written as text.
        (log_c - 6) * one + half,
        (log_c - log_rho - 1) * one + half,
    )


def again(row, column):
    ctx.prec *= 2
    twice, h, factor, half, c, k = constants()
    v = ((twice * row).cos() * h + h).log1p() * factor
    units = (v + half, c - 3 * v, c - v, k - 3 * v)[column].floor().unique_fmpz()
    units = again(row, column) if units is None else units
    ctx.prec //= 2
    return units


def main():
    ctx.prec = 64 if places <= 13 else places * 10 // 3 + 20
    twice, h, factor, half, c, k = constants()
    three = arb(3)
    write = sys.stdout.write
    write("latitude,latitude_deg,log_V" + ",log_M,log_N,log_k1" * (columns > 1) + "\n")
    seconds = [f"{s:02d}s," for s in range(60)]
    decimals = [f".{(s * 10**10 + 1800) // 3600:010d},0." for s in range(3600)]
    for first in range(0, rows, 60):
        degrees, minutes = divmod(first // 60, 60)
        head, whole, lines = f"{degrees}d{minutes:02d}m", str(degrees), []
        within = decimals[60 * minutes : 60 * minutes + 60]
        for row, second, decimal in zip(range(first, rows), seconds, within, strict=False):
            v = ((twice * row).cos() * h + h).log1p() * factor  # η² = e′² (1 + cos 2φ)/2
            V = ((v + half).floor().unique_fmpz() or again(row, 0)).str().zfill(places)
            if columns == 1:
                lines.append(f"{head}{second}{whole}{decimal}{V}\n")
                continue
            v3 = v * three
            M = ((c - v3).floor().unique_fmpz() or again(row, 1)).str()
            N = ((c - v).floor().unique_fmpz() or again(row, 2)).str()
            K = ((k - v3).floor().unique_fmpz() or again(row, 3)).str()
            lines.append(f"{head}{second}{whole}{decimal}{V},6.{M},6.{N},-1.{K}\n")
        write("".join(lines))


main()
