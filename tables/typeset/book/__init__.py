"""Chapters and volumes, with their notes, guide and errata."""
