"""How lower layers report without printing."""


class Monitor:
    """Hears notes, warnings and progress, and ignores them. The command line's subclass shows them."""

    def note(self, message: str) -> None:
        """Something that is good to know, such as a guess that was made."""

    def warn(self, message: str) -> None:
        """Something that may make the answer differ from what the user expects."""

    def progress(self, task: str, done: int = 0, total: int | None = None) -> None:
        """`task` is now the current one, and is this far along."""
