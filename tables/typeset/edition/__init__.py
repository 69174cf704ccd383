"""A checked table set anew, with the right figures and an apparatus."""
