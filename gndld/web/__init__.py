"""The web server, a module for each group of routes."""
