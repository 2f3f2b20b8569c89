"""What the commands and the Python API do, a file each."""
