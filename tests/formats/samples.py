"""The same records in every format that gndld reads, made by other tools where there are any."""

import io
import json
from functools import cache
from xml.sax.saxutils import escape

import pymarc

from gndld.formats.fields import subfields
from gndld.formats.syntax.pica_normalized import PICA_NORMALIZED
from gndld.jobs.convert import OUTPUT_FORMATS
from tests.support import converted

PICA3 = """005 Tp1
008 piz
035 gnd/118540238
100 Goethe, Johann Wolfgang$cvon
400 Göthe, Johann Wolfgang$cvon$4navo
548 1749$b1832$4datl

005 Tp1
008 piz
100 $PJohann Philipp Franz$lWürzburg, Fürstbischof
400 Entenfuß, Johann
548 1673$b1724$4datl
550 !...!Bischof$4berc

005 Tb1
008 kio
110 Deutschland$bBundeskanzler
410 The @Federal Chancellor$gDeutschland
"""
NAMES = [
    ("Goethe, Johann Wolfgang von, 1749-1832", ["Göthe, Johann Wolfgang von, 1749-1832"]),
    ("Johann Philipp Franz, Würzburg, Fürstbischof, 1673-1724", ["Entenfuß, Johann, 1673-1724"]),
    ("Deutschland. Bundeskanzler", ["The Federal Chancellor (Deutschland)"]),
]
HEADINGS = [heading for heading, _ in NAMES]


def _sequential(number, record):
    def line(field):
        if field.control_field:
            return f"{field.tag}   L {field.data.replace(' ', '^')}"
        return f"{field.tag}{''.join(field.indicators)} L " + "".join(
            f"$${code}{value}" for code, value in field.subfields
        )

    return "".join(f"{number:09} {line(field)}\n" for field in record.fields)


def _pica_xml(records):
    def datafield(tag, content):
        inner = "".join(f'<subfield code="{code}">{escape(value)}</subfield>' for code, value in subfields(content))
        return f'<datafield tag="{tag}">{inner}</datafield>\n'

    body = "".join(
        f"<record>\n{''.join(datafield(tag, content) for tag, _, content in fields)}</record>\n" for fields in records
    )
    return f'<collection xmlns="info:srw/schema/5/picaXML-v1.0">\n{body}</collection>\n'


@cache
def samples():
    found = {name: converted(PICA3, name) for name in OUTPUT_FORMATS} | {"pica3": PICA3.encode()}
    marc = list(pymarc.MARCReader(io.BytesIO(found["marc"])))
    pica = [PICA_NORMALIZED.parse(line) for line in found["pica"].decode().split("\n") if line]
    arrays = [[[tag, None, *sum(subfields(content), ())] for tag, _, content in fields] for fields in pica]
    objects = [
        {
            "fields": [
                {"name": tag, "subfields": [{"name": c, "value": v} for c, v in subfields(text)]}
                for tag, _, text in fields
            ]
        }
        for fields in pica
    ]
    download = "SET: S1 [3] TTL: {0}   PPN: 11854023{0}   SEITE1 .\n\n"
    texts = {
        "mrk": "\n".join(map(str, marc)).replace("\x98", "<<").replace("\x9c", ">>"),
        "marc-json": json.dumps([record.as_dict() for record in marc], indent=1, ensure_ascii=False),
        "aleph-seq": "".join(_sequential(*pair) for pair in enumerate(marc, 1))
        .replace("\x98", "<<")
        .replace("\x9c", ">>"),
        "pica-xml": _pica_xml(pica),
        "ppxml": _pica_xml(pica)
        .replace("<record>", "<record><global>")
        .replace("</record>", "</global></record>")
        .replace("datafield tag=", 'tag occ="" id=')
        .replace("datafield", "tag")
        .replace("subfield code", "subf id")
        .replace("subfield", "subf"),
        "pica import xml": _pica_xml(pica)
        .replace("<record>", '<record><header status="upsert"/><metadata>')
        .replace("</record>", "</metadata></record>"),
        "pica import": "".join(
            "\x1d\n" + "".join(f"\x1e{tag} {content}\n" for tag, _, content in fields) for fields in pica
        ),
        "pica-json": "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in arrays),
        "pica-json objects": json.dumps(objects, ensure_ascii=False),
        "pica3 download": "".join(
            download.format(number) + f"Eingabe: 1250:01-07-88 Änderung: 1140:26-11-12 13:53:11\n\n{record}\n\n\n"
            for number, record in enumerate(PICA3.split("\n\n"), 7)
        ),
        "pica download": "".join(
            download.format(number) + record.replace("$", "ƒ") + "\n\n\n"
            for number, record in enumerate(found["pica-plain"].decode().split("\n\n"), 7)
        ),
    }
    return found | {name: text.encode() for name, text in texts.items()}


ALL = sorted(samples())
TEXT = [name for name in ALL if name != "marc"]
RDF = ["turtle", "ntriples", "jsonld", "rdfxml"]
TYPED = ["pica3", "pica-plain", "aleph", "aleph-ids", "alma"]
