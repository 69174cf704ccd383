"""What the findings say: how a table was computed, and who copied whom."""
