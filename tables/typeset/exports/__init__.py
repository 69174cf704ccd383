"""Data files, workbooks and source code."""
