"""Mutation testing: plant one small fault at a time, and see whether a test notices."""
