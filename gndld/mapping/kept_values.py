"""What DNB's RDF says about the fields that a record keeps: coordinates, DDC, concordances and facts of works."""

import re
from collections.abc import Callable
from urllib.parse import unquote

from gndld.model import gnd_id
from gndld.model.description import Description, Pairs
from gndld.model.name_parts import Parts
from gndld.model.ntriples import GEO, GND, GNDO, RDF, SIMPLE_FEATURES, SKOS, literal, path_segment, text_of, web_address
from gndld.model.record import KeptField

_DECIMAL = re.compile(r"([EWNS+-]?) ?(\d{1,3}\.\d+)")
_ANALOGUE = re.compile(r"([EWNS]) ?(\d{3}) ?(\d\d) ?(\d\d)")
_DEWEY = "http://dewey.info/class/"
_LINKED = {"260": GNDO.complexSeeReferenceSubject, "380": GNDO.formOfWorkAndExpression, "382": GNDO.mediumOfPerformance}
_MILLIONTHS = 1_000_000
_MATCHES = {
    **dict.fromkeys(("=EQ", "ftae"), SKOS.exactMatch),
    **dict.fromkeys(("EQ", "~EQ", "ftaa", "ftai"), SKOS.closeMatch),
    "RM": SKOS.relatedMatch,
    "BM": SKOS.broadMatch,
    "NM": SKOS.narrowMatch,
}
_MUSIC_NUMBERS = {
    "a": GNDO.serialNumericDesignationOfMusicalWork,
    "b": GNDO.opusNumericDesignationOfMusicalWork,
    "c": GNDO.thematicIndexNumericDesignationOfMusicalWork,
}


def pairs_for(tag: str, subfields: Parts) -> Pairs:
    """The predicates and objects that a field gives its record."""
    return _PAIRS[tag](KeptField(tag, subfields)) if tag in _PAIRS else []


def geometry_of(fields: list[KeptField]) -> Pairs:
    """The pairs of a GeoSPARQL geometry. A record often has its coordinates twice, and the decimal ones are finer."""
    coordinates = [field for field in fields if field.tag == "034" and not field.value("z")]  # $z: not on earth
    for field in sorted(coordinates, key=lambda field: "." not in field.value("d")):
        west, north = _degrees(field.value("d"), most=180), _degrees(field.value("f"), most=90)
        east = _degrees(field.value("e") or field.value("d"), most=180)
        south = _degrees(field.value("g") or field.value("f"), most=90)
        if not (west and north and east and south):
            continue
        if (west, north) == (east, south):
            shape, text = "Point", f"( {west} {north} )"
        else:
            corners = ((west, north), (east, north), (east, south), (west, south), (west, north))
            shape, text = "Polygon", "(( " + ", ".join(map(" ".join, corners)) + " ))"
        return [(RDF.type, SIMPLE_FEATURES[shape]), (GEO.asWKT, f'"{shape} {text}"^^{GEO.wktLiteral}')]
    return []


def fields_from_values(description: Description) -> list[KeptField]:
    """The way back, for a graph that has only what DNB writes."""
    fields = [_coordinates(description.text(GEO.asWKT, node)) for node in description.values(GEO.hasGeometry)]
    for degree in "1234":
        for node in description.values(GNDO[f"relatedDdcWithDegreeOfDeterminacy{degree}"]):
            notation = unquote(text_of(node).removeprefix(_DEWEY).strip("/"))
            fields.append(KeptField("083", (("c", f"T{notation}" if "--" in notation else notation), ("d", degree))))
    for tag, predicate in _LINKED.items():
        targets = filter(None, (gnd_id.parse(GND.name_of(node)) for node in description.values(predicate)))
        fields += [KeptField(tag, (("0", target),)) for target in targets]
    texts = [("383", code, predicate) for code, predicate in _MUSIC_NUMBERS.items()]
    for tag, code, predicate in (*texts, ("382", "s", GNDO.totalNumberOfPerformers), ("384", "a", GNDO.keyOfTheWork)):
        fields += [KeptField(tag, ((code, text_of(value)),)) for value in description.values(predicate)]
    return [field for field in fields if field.subfields]


def _coordinates(text: str) -> KeptField:
    """The box around a geometry in Well-Known Text."""
    numbers = [float(number) for number in re.findall(r"[+-]?\d{1,3}(?:\.\d+)?", text.rpartition(">")[2])]
    longitudes, latitudes = numbers[::2], numbers[1::2]
    if not latitudes:
        return KeptField("034", ())
    sides = (
        ("d", min(longitudes), "EW"),
        ("e", max(longitudes), "EW"),
        ("f", max(latitudes), "NS"),
        ("g", min(latitudes), "NS"),
    )
    pairs = [(code, f"{letters[degrees < 0]}{abs(degrees):010.6f}") for code, degrees, letters in sides]
    return KeptField("034", (("A", "dgx"), *pairs))


def _degrees(text: str, most: int) -> str:
    """As DNB writes them: +008.684166. Empty if the text is no coordinate."""
    if match := _DECIMAL.fullmatch(text):
        millionths = round(float(match[2]) * _MILLIONTHS)
    elif match := _ANALOGUE.fullmatch(text):
        seconds = (int(match[2]) * 60 + int(match[3])) * 60 + int(match[4])
        millionths = seconds * _MILLIONTHS // 3600
    else:
        return ""
    whole, fraction = divmod(millionths, _MILLIONTHS)
    sign = "-" if match[1] in ("W", "S", "-") else "+"
    return f"{sign}{whole:03}.{fraction:06}" if millionths <= most * _MILLIONTHS else ""


def _ddc(field: KeptField) -> Pairs:
    notation = field.value("c").removeprefix("T")
    # The notation of a place, from table 2, stands for exactly that place.
    degree = field.value("d") or ("4" if notation.startswith("2--") else "")
    if not notation or degree not in ("1", "2", "3", "4"):
        return []
    return [(GNDO[f"relatedDdcWithDegreeOfDeterminacy{degree}"], f"<{_DEWEY}{path_segment(notation)}/>")]


def _linked(field: KeptField) -> Pairs:
    target = gnd_id.parse(field.value("0"))
    return [(_LINKED[field.tag], GND[target])] if target else []


def _medium(field: KeptField) -> Pairs:
    pairs = _linked(field)
    texts = ((GNDO.mediumOfPerformanceAsLiteral, field.value("a")), (GNDO.totalNumberOfPerformers, field.value("s")))
    return pairs + [(predicate, literal(text)) for predicate, text in texts if text]


def _music_numbers(field: KeptField) -> Pairs:
    return [(_MUSIC_NUMBERS[code], literal(value)) for code, value in field.subfields if code in _MUSIC_NUMBERS]


def _key(field: KeptField) -> Pairs:
    return [(GNDO.keyOfTheWork, literal(field.value("a")))] if field.value("a") else []


def _match(field: KeptField) -> Pairs:
    predicate, address = _MATCHES.get(field.value("4")), web_address(field.value("u"))
    return [(predicate, address)] if predicate and address else []


_PAIRS: dict[str, Callable[[KeptField], Pairs]] = {
    "083": _ddc,
    "260": _linked,
    "380": _linked,
    "382": _medium,
    "383": _music_numbers,
    "384": _key,
    "750": _match,
    "751": _match,
}
