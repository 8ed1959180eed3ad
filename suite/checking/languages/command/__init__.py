"""A program in any language that speaks the protocol (docs/protocol.md)."""

from ...discovery.language import Language
from .host import ProgramHost

LANGUAGE = Language(name="command", host=ProgramHost.of)
