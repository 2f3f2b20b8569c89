"""Publishing without our server: a static site, or a triple store of the user."""
