"""Runs the shapes. No rule is written in Python."""
