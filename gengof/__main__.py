"""Lets `python -m gengof` stand in for the `gengof` command."""

from gengof.cli import main

if __name__ == "__main__":
    main(prog_name="gengof")
