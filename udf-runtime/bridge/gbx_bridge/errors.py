class SidecarError(RuntimeError):
    """Fails the task. The marks let the client find the message inside Spark's wrapping."""

    def __init__(self, message: str) -> None:
        super().__init__(f"<gbx-error>{message}</gbx-error>")
