"""Talks to any spec's device from the command line. The control center uses its parts too."""
