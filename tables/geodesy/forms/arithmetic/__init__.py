"""The numbers that a form computes with, and the quantities that it looks up."""
