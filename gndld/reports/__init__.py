"""Findings and headings for people and for programs. Each report is a stream of text."""
