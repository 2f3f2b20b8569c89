"""Runs the shapes. No check is written in Python."""
