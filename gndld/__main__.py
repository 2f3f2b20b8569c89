"""`python -m gndld`."""

from gndld.cli import main

if __name__ == "__main__":
    main()
