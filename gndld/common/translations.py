"""The German of reports and pages. Rule messages are in the shapes."""

GERMAN = {
    # Findings and rules
    "error": "Fehler", "warning": "Warnung", "info": "Hinweis",
    "Errors": "Fehler", "Warnings": "Warnungen", "Hints": "Hinweise",
    "Findings": "Befunde", "No findings.": "Keine Befunde.", "Found": "Gefunden",
    "Safe repair": "Sichere Korrektur", "Unsafe repair": "Unsichere Korrektur",
    "Unsafe repair, which needs your judgement": "Unsichere Korrektur, bitte fachlich prüfen",
    "Only the safe repairs are made.": "Nur die sicheren Korrekturen sind ausgeführt.",
    "No record was checked.": "Kein Datensatz wurde geprüft.",
    "Not read, and so not checked": "Nicht gelesen und daher nicht geprüft",
    "The records that could be read break no rule.": "Die lesbaren Datensätze verletzen keine Regel.",
    "This record breaks no rule.": "Dieser Datensatz verletzt keine Regel.",
    "(no name)": "(ohne Namen)", "and {count} more": "und {count} weitere", "Show each": "Einzeln zeigen",
    "Records checked": "Geprüfte Datensätze", "By rule": "Nach Regel", "By record": "Nach Datensatz",
    "Rule": "Regel", "Rules": "Regeln", "Severity": "Schweregrad", "all": "alle", "Wrong": "Falsch", "Right": "Richtig",
    "safe repair": "sichere Korrektur", "unsafe repair": "unsichere Korrektur",
    "safe repair in most cases": "meist sichere Korrektur",
    "The repair is unsafe where {cases}.": "Die Korrektur ist unsicher, wenn {cases}.",
    "spans records": "vergleicht Datensätze",
    "silent without gndld": "greift nur mit gndld",
    "All rules as SHACL, for any SHACL engine": "Alle Regeln als SHACL, für jeden SHACL-Prozessor",
    "Saints and the blessed": "Heilige und Selige",
    "Persons in scripture": "Personen aus Heiligen Schriften",
    "Dignitaries": "Würdenträger", "Special names": "Sonderformen von Namen", "Office holders": "Amtsinhaber",
    "Every person and body": "Alle Personen und Körperschaften",
    "Format and code lists": "Format und Codelisten", "Relations": "Beziehungen", "Dates": "Datumsangaben",
    "Persons and families": "Personen und Familien", "Conferences, places and works": "Konferenzen, Geografika und Werke",
    "What the editors ask of a new record": "Was die Redaktion von einem neuen Datensatz verlangt",
    # Every page
    "Skip to the content": "Zum Inhalt springen", "Sections": "Bereiche", "Start": "Start", "Records": "Datensätze",
    "Check": "Prüfen", "Vocabulary": "Vokabular", "Search": "Suchen", "Name or id": "Name oder Nummer",
    "Made with gndld. The GND is the authority file of the German-speaking libraries.":
        "Erstellt mit gndld. Die GND ist die Gemeinsame Normdatei der deutschsprachigen Bibliotheken.",
    # Start, search and browsing
    "GND records as linked data": "GND-Datensätze als Linked Data",
    "Have records of your own?": "Sie haben eigene Datensätze?",
    "Check them against the rules.": "Prüfen Sie sie gegen die Regeln.",
    "By title and designation": "Nach Titel und Kennzeichnung", "For machines": "Für Maschinen",
    "all triples": "alle Tripel", "the address to give OpenRefine": "die Adresse für OpenRefine",
    "All records": "Alle Datensätze", "Pages": "Seiten", "Previous": "Zurück", "Next": "Weiter",
    "There are more; add a word.": "Es gibt weitere; ergänzen Sie ein Wort.",
    "No record has this name or id.": "Kein Datensatz hat diesen Namen oder diese Nummer.",
    # A record
    "Heading and dates": "Sucheinstieg und Daten", "Variants": "Abweichende Namen", "Links": "Beziehungen",
    "Linked from": "Verknüpft von", "Elsewhere": "Anderswo", "Neighbourhood": "Umfeld",
    "More records link here than this page shows.": "Weitere Datensätze verweisen hierher.",
    "In the catalogue": "Im Katalog", "As data": "Als Daten", "Moved": "Umgelenkt",
    "Go on to the record.": "Weiter zum Datensatz.", "This record was deleted.": "Dieser Datensatz wurde gelöscht.",
    "Differentiated person": "Person", "Undifferentiated person": "Nicht individualisierter Name",
    "Royal or member of a royal house": "Herrscher oder Mitglied eines Herrscherhauses", "Pseudonym": "Pseudonym",
    "Collective pseudonym": "Sammelpseudonym", "Gods": "Gottheit", "Spirits": "Geist", "Family": "Familie",
    "Literary or legendary character": "Literarische Gestalt oder Sagengestalt", "Corporate body": "Körperschaft",
    "Organ of corporate body": "Organ einer Körperschaft", "Religious corporate body": "Religiöse Körperschaft",
    "Religious administrative unit": "Religiöse Verwaltungseinheit", "Fictive corporate body": "Fiktive Körperschaft",
    "Company": "Firma", "Musical corporate body": "Musikalische Körperschaft",
    "Project or program": "Projekt oder Programm",
    # Checking
    "Check records": "Datensätze prüfen", "input": "Eingabe",
    "Paste records in PICA, MARC, Aleph, Alma or RDF, or rows of a table with their header.":
        "Fügen Sie Datensätze in PICA, MARC, Aleph, Alma oder RDF ein, oder Tabellenzeilen mit ihrer Kopfzeile.",
    "Or a file or spreadsheet": "Oder eine Datei oder Tabelle", "Write a table as": "Tabelle ausgeben als",
    "Nothing that you send is kept.": "Ihre Eingabe wird nicht gespeichert.",
    "Paste records, or choose a file.": "Fügen Sie Datensätze ein oder wählen Sie eine Datei.",
    "Records from the table": "Datensätze aus der Tabelle", "Corrected records": "Korrigierte Datensätze",
    "This is no format that gndld reads.": "Dieses Format liest gndld nicht.",
    "The file was checked, not the text.": "Geprüft wurde die Datei, nicht der Text.",
    "Download": "Herunterladen", "Result": "Ergebnis",
    # SPARQL
    "Query": "Abfrage", "Run": "Ausführen", "Download as CSV": "Als CSV herunterladen", "Rows": "Zeilen",
    "Known prefixes": "Bekannte Präfixe", "Named queries": "Fertige Abfragen",
    "There are more; the download has all.": "Es gibt weitere; der Download enthält alle.",
    "The bishops of a see, in the order of their death": "Die Bischöfe eines Bistums, nach Todesjahr",
    "The blessed, whom no heading marks": "Selige, die kein Sucheinstieg kennzeichnet",
    "How many records there are of each class": "Datensätze je Klasse",
    "Office holders with their persons": "Amtsinhaber mit ihren Personen",
    "Persons in scripture, with their designation": "Personen aus Heiligen Schriften, mit Gattungsbegriff",
    "Popes and antipopes, in the order of their death": "Päpste und Gegenpäpste, nach Todesjahr",
    "The most frequent professions and titles": "Die häufigsten Berufe und Titel",
    "Sainted popes, emperors and kings, whose heading has no marker": "Heilige Päpste, Kaiser und Könige",
    "Saints by the century of their death": "Heilige nach Jahrhundert ihres Todes",
    "Sees and monasteries, by the number of their heads": "Bistümer und Klöster, nach Zahl ihrer Vorsteher",
    # The vocabulary, and problems
    "The terms that gndld adds to the GND ontology. Their address is not registered.":
        "Die Begriffe, um die gndld die GND-Ontologie ergänzt. Ihre Adresse ist nicht registriert.",
    "Terms": "Begriffe", "To the start page": "Zur Startseite",
    "There is no such record or page here.": "Diesen Datensatz oder diese Seite gibt es hier nicht.",
    "The form cannot be read.": "Das Formular ist nicht lesbar.",
    "The upload is larger than the limit of 5 MB. The command line has no such limit.":
        "Die Datei ist größer als die Grenze von 5 MB. Auf der Kommandozeile gilt diese Grenze nicht.",
}  # fmt: skip


def translate(language: str, text: str, **values: object) -> str:
    text = GERMAN.get(text, text) if language == "de" else text
    return text.format(**values) if values else text
