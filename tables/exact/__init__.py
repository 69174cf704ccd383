"""Correct rounding on mpmath's intervals. Knows no geodesy."""
