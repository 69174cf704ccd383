"""Polynomials in doubles whose distance from a function is proved. docs/approximations.md has the
method.

`flaws` looks for poles and jumps, and `segments` covers the range with polynomials that are far
more accurate than a double. `pieces` and `minimax` search among these in floats, and prove nothing:
whatever they find, `bounds` and `horner` bound its error in integers. `attempts` is the way in.
"""
