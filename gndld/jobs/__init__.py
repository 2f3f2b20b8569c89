"""What the commands do, a file for each. The command line, the Python API and the server call these."""
