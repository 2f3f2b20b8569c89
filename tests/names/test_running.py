import random

import pytest

from gndld.model.vocabulary import load_vocabulary
from gndld.names.running import read_running_text
from tests.names.random_names import random_name


def readings(text):
    return [reading.text() for reading in read_running_text(text, load_vocabulary())]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ebf. Kuno II. von Trier", ["Kuno II., Trier, Erzbischof", "Kuno II., von Trier, Erzbischof"]),
        ("Kuno II. Erzbischof von Trier", ["Kuno II., Trier, Erzbischof"]),
        ("Papst Benedikt 16", ["Benedikt XVI., Papst"]),
        ("Kaiser Karl V", ["Karl V., Kaiser"]),
        ("St. Proba", ["Proba, Heilige", "Proba, Heiliger"]),
        ("Walter Kasper", ["Kasper, Walter", "Walter Kasper"]),
        ("Stephen King", ["King, Stephen", "Stephen King"]),
        ("Regina Protmann", ["Protmann, Regina", "Regina Protmann"]),
        ("Cyrille (saint, 0376?-0444)", ["Cyrille, Heiliger, 376-444", "Cyrille, Heilige, 376-444"]),
        ("Ptolémée II (roi d'Égypte, 0308?-0246 av. J.-C.)", ["Ptolémée II., Égypte, König, v308-v246"]),
        ("Konrad I. von Querfurt", ["Konrad I., von Querfurt"]),
        ("Johann Wolfgang von Goethe", ["Goethe, Johann Wolfgang von", "Johann Wolfgang, von Goethe"]),
        ("Galen, Clemens August von", ["Galen, Clemens August von"]),
        ("Albrecht, Erzbischof und Kurfürst von Mainz", ["Albrecht, Mainz, Erzbischof, Kurfürst"]),
        ("Müller, Hans (1900-1980)", ["Müller, Hans, 1900-1980"]),
        ("Karl der Große", ["Karl, der Große"]),
        ("Gustav IV. Adolf", ["Gustav IV. Adolf"]),
        ("Fra Angelico", ["Angelico, Fra"]),
        ("( )", []),
    ],
)
def test_all_readings_best_first(text, expected):
    assert readings(text) == expected


def test_any_jumble_of_words_is_read_without_losing_an_unknown_one():
    chance = random.Random(0)
    for _ in range(2000):
        words = [*random_name(chance).text().split(), "Zwirbel"]
        chance.shuffle(words)
        assert all("Zwirbel" in reading for reading in readings(" ".join(words))), words
