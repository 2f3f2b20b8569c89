"""Names put together by chance from right, wrong and odd pieces."""

from gndld.model.record import Name

PERSONAL = [
    "Karl", "Karl X. Gustav", "Otto II.", "Otto 2", "Friedrich II. der Große", "Heiliger Georg", "St. Proba", "E.W.",
    "Olaf der Heilige", "Fra Angelico", "An Lushan", "Der Stricker", "Meister", "Anonymus", "Hagar (Biblische Person)",
    "Malcolm X", "Leo", "Gallus",
]  # fmt: skip
SURNAME_FORMS = [
    ("Galen", "Clemens August", ""), ("Goethe", "Johann Wolfgang", "von"), ("Read", "Miss", ""), ("Müller", "...", ""),
    ("Katharina von Siena", "Heilige", ""), ("Byatt", "A.S.", ""), ("Heiliger", "Bernhard", ""),
    ("Müller", "...", "von"),
]  # fmt: skip
SEGMENTS = [
    "Mainz", "Köln", "Troyes", "Fünfkirchen", "Schweden", "von Dalberg", "der Ältere", "Treverensis", "Merici",
    "Bischof", "Erzbischof", "Fürstbischof", "Kardinal", "Kurfürst", "Papst", "König", "Äbtissin", "Graf von",
    "Bischof von Troyes", "Erzbischof und Kurfürst von Mainz", "Papa", "Episcopus", "Abbas", "Sanctus", "Saint",
    "Beatus", "Ebf.", "Hl.", "Heiliger", "Heilige", "Seliger", "Heliger", "Prophet", "Apostel", "Biblische Person",
    "Biblischer Prophet", "Fiktive Gestalt", "Musiker", "Pater", "Miss", "OSB", "806-882", "1515", "IV.",
    "Oberster Patriarch", "Xyz",
]  # fmt: skip


def random_name(chance):
    addition = ", ".join(chance.sample(SEGMENTS, chance.choice([0, 1, 1, 2, 2, 3])))
    if chance.random() < 0.25:
        surname, forename, prefix = chance.choice(SURNAME_FORMS)
        return Name(surname=surname, forename=forename, prefix=prefix, addition=addition)
    numbering = chance.choice(["", "", "", "II.", "16", "IV"])
    return Name(personal=chance.choice(PERSONAL), numbering=numbering, addition=addition)
