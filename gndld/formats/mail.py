"""Recognises a mail that was saved as it was sent, whose text is still encoded for the transport."""

import re

_HEADER = re.compile(rb"(?:From |[\w-]+: )")
_TRANSFER = re.compile(rb"^Content-Transfer-Encoding:[ \t]*(quoted-printable|base64)", re.IGNORECASE | re.MULTILINE)
_ENCODED_LETTER = re.compile("=C[2-5]=[89AB][0-9A-F]")
_WAY_OUT = "open it in a mail program, and copy the records or save the attachment from there"


def cause_for_file(head: bytes) -> str:
    """Empty for any other file."""
    match = _HEADER.match(head) and _TRANSFER.search(head)
    return f"this is a mail in the encoding {match[1].decode().lower()}; {_WAY_OUT}" if match else ""


def cause_for_record(text: str) -> str:
    """For a part of such a mail that has lost the header."""
    match = _ENCODED_LETTER.search(text)
    return f'"{match[0]}" is a letter of a mail in the encoding quoted-printable; {_WAY_OUT}' if match else ""
