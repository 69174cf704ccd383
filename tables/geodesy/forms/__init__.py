"""The computing forms: each method fills in a `Form`, line by line, as the book does."""
