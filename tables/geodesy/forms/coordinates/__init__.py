"""Soldner coordinates, by Jordan's § 78 and by Loewe's § 34."""
