"""Jinja, with everything escaped, and the addresses that templates link to."""

import base64
import re
from dataclasses import dataclass
from functools import cache, partial
from hashlib import blake2b
from pathlib import Path
from urllib.parse import urlencode

import jinja2

from gndld.common.errors import Place
from gndld.common.messages import translate_if_known
from gndld.common.translations import translate
from gndld.model import gnd_id

_TEMPLATES = Path(__file__).parent / "templates"
STYLESHEET = _TEMPLATES / "style.css"
_SCRIPTS = Path(__file__).parent / "scripts"
_MOST_LETTERS = 40  # of a see in a file name


@cache
def scripts() -> dict[str, Path]:
    """Our scripts by file name, for the server to send and the static site to copy."""
    return {path.name: path for path in sorted(_SCRIPTS.glob("*.js"))}


@dataclass(frozen=True)
class Addresses:
    root: str = "/"
    is_static: bool = False

    def start(self) -> str:
        return f"{self.root}index.html" if self.is_static else self.root

    def script(self, name: str) -> str:
        return f"{self.root}scripts/{name}"

    def record(self, path: str) -> str:
        return f"{self.root}{path}.html" if self.is_static else self.root + path

    def search(self, **chosen: str) -> str:
        # A static site keeps these pages in browse/, where no local key and no file of the user can be in their way.
        address = f"{self.root}browse/search.html" if self.is_static else f"{self.root}search"
        return f"{address}?{urlencode(chosen)}" if chosen else address

    def sees(self, page: int = 1) -> str:
        if self.is_static:
            return f"{self.root}browse/sees-{page}.html"
        return f"{self.root}sees" if page == 1 else f"{self.root}sees?page={page}"

    def see(self, name: str) -> str:
        if self.is_static:
            letters = "-".join(re.findall("[a-z]+", name.lower()))[:_MOST_LETTERS]
            return f"{self.root}browse/see-{letters}-{blake2b(name.encode(), digest_size=6).hexdigest()}.html"
        return f"{self.root}see?{urlencode({'name': name})}"

    def browse(self, term: str = "", page: int = 1) -> str:
        if self.is_static:
            return f"{self.root}browse/{_file_stem(term)}-{page}.html"
        query: dict[str, str | int] = {}
        if term:
            query["term"] = term
        if page != 1:
            query["page"] = page
        return f"{self.root}browse?{urlencode(query)}" if query else f"{self.root}browse"


def _file_stem(term: str) -> str:
    """The hash keeps apart terms that differ only in letters which a file name loses."""
    if not term:
        return "all"
    letters = re.sub("[^a-z]+", "-", term.lower())
    return f"{letters}-{blake2b(term.encode(), digest_size=3).hexdigest()}".lstrip("-")


def is_web_address(text: object) -> bool:
    """Only these become links."""
    return isinstance(text, str) and text.startswith(("http://", "https://"))


def spaced(name: str) -> str:
    """The name of a class or property as words."""
    return re.sub("(?<=[A-Za-z])(?=[A-Z])", " ", name).capitalize()


def _suggestion(language: str, text: str) -> str:
    """Its lines are fields, but for the word before one that is to go."""
    return re.sub("(?m)^remove(?=: )", translate_if_known(language, "remove"), text)


@cache
def _environment(language: str) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES), autoescape=True, lstrip_blocks=True, auto_reload=False
    )
    environment.globals |= {"_": partial(translate, language), "language": language, "place": Place}
    environment.filters |= {
        "base64": lambda data: base64.b64encode(data).decode(),
        "suggestion": partial(_suggestion, language),
        "spaced": spaced,
        "gnd_id": gnd_id.parse,
        "number": lambda count: f"{count:,}".replace(",", "." if language == "de" else ","),
    }
    environment.tests["web_address"] = is_web_address
    return environment


def template(name: str, language: str) -> jinja2.Template:
    return _environment(language).get_template(name)
