"""Ellipsoids, the quantities of the books, and formulas over them."""
