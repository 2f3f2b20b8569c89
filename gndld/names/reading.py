"""One way to understand a text as a person's name."""

from dataclasses import dataclass, replace

from gndld.model.record import Name
from gndld.names.lexicon import Lexicon
from gndld.names.segments import Segment, addition_text


@dataclass(frozen=True)
class Reading:
    name: Name  # its addition is the text of the segments
    segments: tuple[Segment, ...] = ()

    @classmethod
    def of(cls, name: Name, segments: list[Segment]) -> "Reading":
        return cls(replace(name, addition=addition_text(segments)), tuple(segments))

    def text(self) -> str:
        """As a heading."""
        return f"{self.name.text()}, {self.name.dates}" if self.name.dates else self.name.text()


def split_prefix(words: list[str], lexicon: Lexicon) -> tuple[str, str]:
    """Johann Wolfgang and von, for "Johann Wolfgang von"."""
    end = len(words)
    while end > 0 and lexicon.is_particle(words[end - 1]):
        end -= 1
    return " ".join(words[:end]), " ".join(words[end:])


def is_initial(word: str) -> bool:
    """As "E." and "Th." are."""
    return len(word) <= 3 and word.istitle() and word.endswith(".")
