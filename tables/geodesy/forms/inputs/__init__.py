"""What a problem is given, in the user's own units, meridians and systems."""
