"""The ways in which a table may have been computed, each replayed on plain numbers."""
