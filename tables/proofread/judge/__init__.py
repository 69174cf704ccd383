"""Each cell against its right figure, which is certified."""
