"""The template engine, TeX, mathematics and PDF."""
