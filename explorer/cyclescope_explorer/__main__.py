"""Starts the `cyclescope` command."""

from .command.importing import importing


def start() -> None:
    with importing():
        from .command.cli import main
    main()


if __name__ == "__main__":
    start()
