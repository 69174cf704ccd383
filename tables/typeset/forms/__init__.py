"""Forms as text, as data and on pages."""
