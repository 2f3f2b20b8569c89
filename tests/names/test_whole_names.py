"""Names, titles and dates as people write them in a cell. The expected values are model-labelled."""

import pytest

from gndld.model.vocabulary import load_vocabulary
from gndld.names.lexicon import lexicon_of
from gndld.names.title_phrases import read_titles
from gndld.names.whole_names import read_whole_name

LEXICON = lexicon_of(load_vocabulary())


@pytest.mark.parametrize(
    ("text", "personal", "number", "byname", "surname_form"),
    [
        ("Konrad I. von Querfurt", "Konrad", "I.", "von Querfurt", "Querfurt, Konrad von"),
        ("Julius Echter von Mespelbrunn", "Julius", "", "Echter von Mespelbrunn", "Echter von Mespelbrunn, Julius"),
        ("Galen, Clemens August Graf von", "Clemens August", "", "von Galen", "Galen, Clemens August von"),
        ("Reinhard Kardinal Marx", "Reinhard", "", "Marx", "Marx, Reinhard"),
        ("Roman Herzog", "Roman", "", "Herzog", "Herzog, Roman"),
        ("Patrick Comerford, O.E.S.A.", "Patrick", "", "Comerford", "Comerford, Patrick"),
        ("Müller, S.J.", "S. J.", "", "Müller", "Müller, S. J."),
        ("Karl der Große", "Karl", "", "der Große", None),
        ("Gustav IV. Adolf", "Gustav IV. Adolf", "", "", None),
        ("Basile Ier (empereur de Byzance, 0812?-0886)", "Basile", "I.", "", None),
        ("Meister des Aachener Altars", "Meister des Aachener Altars", "", "", None),
    ],
)
def test_a_name_is_read_both_ways(text, personal, number, byname, surname_form):
    whole = read_whole_name(text, LEXICON)
    form = whole.surname_form and whole.surname_form.text()
    assert (whole.personal, whole.numbering, whole.byname, form) == (personal, number, byname, surname_form)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Bf. v. Freising", ["Bischof/Freising"]),
        ("Ebf.v.Mainz", ["Erzbischof/Mainz"]),
        ("Erzbischof und Kurfürst von Mainz", ["Erzbischof/Mainz", "Kurfürst/Mainz"]),
        ("Bischof von Bamberg und Würzburg", ["Bischof/Bamberg", "Bischof/Würzburg"]),
        ("Erzbischof von München und Freising", ["Erzbischof/München und Freising"]),
        ("1198-1202 Bischof von Worms, dann Erzbischof von Trier (1202-10)", ["Bischof/Worms", "Erzbischof/Trier"]),
        ("Abt des Klosters St. Gallen", ["Abt/Sankt Gallen"]),
        ("Archbishop of Cologne", ["Erzbischof/Köln"]),
        ("Mainzer Erzbischof", ["Erzbischof/Mainz"]),
        ("Mainz, Erzbischof, Kardinal", ["Erzbischof/Mainz", "Kardinal/"]),
        ("Pfalzgraf bei Rhein", ["Pfalzgraf bei Rhein/"]),
    ],
)
def test_titles_with_their_places(text, expected):
    assert [f"{phrase.title.label}/{phrase.place}" for phrase in read_titles(text, LEXICON)] == expected


@pytest.mark.parametrize("text", ["[Anonymus]", "[Anonymus] OSB", "(Bruno), OSB (1200-1260)", "; OSB"])
def test_a_cell_with_no_name_outside_its_brackets_stays_whole(text):
    assert read_whole_name(text, LEXICON).personal == text
