"""Starts the `cyclescope` command."""

from .command.cli import main


def start() -> None:
    main()


if __name__ == "__main__":
    start()
