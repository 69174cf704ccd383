"""Angles, numbers and formulas, read and written, modern and as in 1896."""
