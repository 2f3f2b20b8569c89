import pytest

from gndld.model import dates
from gndld.model.vocabulary import load_vocabulary
from gndld.names.segments import date_in, parse_addition


@pytest.mark.parametrize(
    ("addition", "kinds"),
    [
        ("Graf von, Bischof", "RANK CHURCH_TITLE"),
        ("Mainz, Erzbischof, Kurfürst", "PLACE CHURCH_TITLE SECULAR_TITLE"),
        ("Heilige, 453-523", "MARKER DATES"),
        ("von Dalberg, Bischof", "EPITHET CHURCH_TITLE"),
        ("Fünfkirchen, Bischof", "PLACE CHURCH_TITLE"),
        ("Troyes,Bischof", "PLACE CHURCH_TITLE"),
        ("Trier, Abt, Heliger", "PLACE CHURCH_TITLE UNKNOWN"),
        ("Heliger", "UNKNOWN"),
        ("Heiliger Bischof", "UNKNOWN"),
        ("Heiliges Römisches Reich, Kaiser", "PLACE SECULAR_TITLE"),
        ("Sankt Ottilien, Erzabt", "PLACE CHURCH_TITLE"),
        ("Merici, Heilige", "EPITHET MARKER"),
        ("Father, O.S.F.C.", "ADDRESS ORDER"),
        ("Iskariot, Apostel", "EPITHET DESIGNATION"),
        ("Pfalzgraf bei Rhein", "SECULAR_TITLE"),
        ("Pfalz, Raugräfin", "PLACE SECULAR_TITLE"),
        ("marquise de", "RANK"),
        ("Dalai Lama XIV.", "CHURCH_TITLE"),
        ("IV., Papa", "NUMBERING CHURCH_TITLE"),
        ("Familie : 1133-1802", "FAMILY"),
        ("Treverensis", "EPITHET"),
    ],
)
def test_the_kinds_of_segments(addition, kinds):
    assert [segment.kind.name for segment in parse_addition(addition, load_vocabulary())] == kinds.split()


def test_a_title_in_running_form_has_its_terms_and_its_place():
    (segment,) = parse_addition("Ebf. und Kurfürst v. Mainz", load_vocabulary())
    assert ([word.terms[0].label for word in segment.words], segment.place) == (["Erzbischof", "Kurfürst"], "Mainz")


@pytest.mark.parametrize(
    ("text", "folded"),
    [("806 – 882", "806-882"), ("*1933", "1933-"), ("gest. 1203", "-1203"), ("384-322 v. Chr.", "v384-v322")],
)
def test_the_dates_of_a_segment(text, folded):
    assert dates.fold(date_in(text)) == folded
