"""Approximations as functions in other languages, as data, and as pages."""
