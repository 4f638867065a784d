"""The answers that are files: certificates and pictures."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from ._problem import Source
from ._setting import Setting


@dataclass(frozen=True)
class Certificate:
    """The proof of a radius, which `roc verify` and the checker written in Python can check.

    Attributes:
        data: The contents of the file. They are JSON, unless a binary certificate was loaded.
    """

    data: bytes = field(repr=False)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Certificate":
        """Loads a certificate from a file. Its contents are not examined until `verify`."""
        return cls(Path(path).read_bytes())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the certificate to a file."""
        Path(path).write_bytes(self.data)

    def objection(self) -> str | None:
        """The reason why a claim does not follow from the file, or None if every claim follows.

        Raises:
            InputError: The data is not a certificate.
        """
        setting = Setting(Source(files=(("the certificate", self.data),)), timeout=None)
        verdict = setting.call("verify")
        return None if verdict["verified"] else str(verdict["reason"])

    def verify(self) -> bool:
        """Whether every claim follows from the file alone."""
        return self.objection() is None


@dataclass(frozen=True)
class Plot:
    """A picture, which a notebook displays inline.

    Attributes:
        svg: The text of the SVG file.
        certified: Whether what it shows is proved.
    """

    svg: str = field(repr=False)
    certified: bool

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the picture to an SVG file."""
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg
