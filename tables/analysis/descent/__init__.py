"""Who copied whom: witnesses side by side, the errors that they share, and their stemma."""
