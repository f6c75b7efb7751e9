"""Recognise what headings and labels mean, in English, German, French, Spanish and Polish.

The *meaning* of a heading is one of the values of `WORDS`. The five `MAIN_MEANINGS` are also roles
of columns. The others describe what tables often hold besides an instance: for example, an
"attribute" belongs to another scheduling problem (a deadline), and a "detail" is any other fact
about a job (its cost). A "resource" is another word for a machine.

The *stem* of a name such as `M1` or `Server B` is what remains without its number or letter. Names
with the same stem form a series.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache

from cliquesched.formats.grids.grid import LITERAL_SUFFIX, MACHINE_PREFIX
from cliquesched.formats.table.durations import UNITS

# Only this many characters of a heading or name are examined, which bounds the work of matching.
MAX_EXAMINED_LENGTH = 100
_CACHE_SIZE = 20_000
# A word is taken for a misspelling if `difflib` rates it this similar to a known word. Short known
# words are excluded, since too many real names are close to them.
_MIN_SIMILARITY = 0.82
_MIN_LENGTH_FOR_MISSPELLING = 6

MAIN_MEANINGS = ("job", "clique", "p", "weight", "machines")
MACHINE_MEANINGS = ("machines", "resource")
AGGREGATES = ("total", "mean", "statistic")


def index_by_word(**meanings: str) -> dict[str, str]:
    """Return the meaning of each word, given the words of each meaning separated by spaces."""
    return {word: meaning for meaning, words in meanings.items() for word in words.split()}


# All words are in lower case, without accents, and with their parts joined.
# Format version 1 knew only these, and wrote "p:" before a machine that had such a name.
VERSION_1_WORDS = index_by_word(
    job="job jobs jobid jobname task tasks taskid taskname id name",
    clique="clique cliques cliqueid cliquename group groups groupid groupname bag bags bagid",
    p="""p pj duration durations processingtime processingtimes proctime time times length size
        runtime""",
    weight="weight weights w wj",
    machines="machines machine mj allowedmachines eligiblemachines allowed eligible",
)
WORDS = VERSION_1_WORDS | index_by_word(
    job="""jobno jobnr jobnumber process processid pid activity order orderid auftrag auftrage
        auftragsnr auftragsnummer aufgabe aufgaben vorgang prozess bezeichnung jobnummer tache
        taches travail travaux nom processus tarea tareas trabajo trabajos nombre proceso zadanie
        zadania zlecenie nazwa proces""",
    clique="""conflictgroup conflict conflicts gruppe gruppen konfliktgruppe cliquen groupe groupes
        grupo grupos camarilla grupa grupy klika kliki""",
    p="""processing burst bursttime cpuburst cputime executiontime execution exectime servicetime pi
        dauer zeit bearbeitungszeit bearbeitungsdauer bearbeitungszeiten laufzeit prozesszeit
        ausfuhrungszeit lange duree temps traitement duracion tiempo procesamiento ejecucion czas
        trwania przetwarzania wykonania wykonywania dlugosc""",
    weight="wi gewicht gewichte gewichtung poids ponderation peso pesos ponderacion waga wagi",
    machines="""maschine maschinen maquina maquinas maszyna maszyny erlaubte autorisees permitidas
        dozwolone""",
    resource="""processor processors server servers resource resources worker workers cpu node host
        prozessor rechner anlage processeur serveur ressource procesador servidor recurso procesor
        serwer""",
    speed="speed speeds geschwindigkeit vitesse velocidad predkosc szybkosc",
    start="""start starts starttime begin begins beginning started from sj beginn anfang startzeit
        von debut inicio comienzo desde poczatek rozpoczecie rozpoczecia od""",
    end="""end ends endtime finish finishes finished stop to until completion completiontime
        completed cj ende endzeit bis fertigstellung fertigstellungszeit fin final finalizacion
        hasta koniec zakonczenie zakonczenia do""",
    attribute="""deadline deadlines due duedate dj release releasedate rj arrival arrivals arrive
        ready priority prio setup termin liefertermin frist falligkeit fallig falligkeitsdatum
        ankunft ankunftszeit freigabe prioritat rustzeit echeance limite delai arrivee disponibilite
        priorite plazo vencimiento entrega llegada liberacion prioridad priorytet przybycia
        gotowosci""",
    detail="""date cost costs price profit value penalty quantity qty amount count status owner
        customer waiting wait turnaround slack lateness tardiness predecessor predecessors
        dependencies datum kosten preis menge anzahl kunde cout prix quantite client fecha costo
        coste precio cantidad cliente data koszt cena ilosc klient""",
    operation="operation op step stage arbeitsgang etape operacion etapa operacja",
    total="""total totals sum sums subtotal grandtotal rowsum rowtotal overall summe gesamt
        gesamtsumme gesamtzeit gesamtdauer insgesamt zwischensumme ergebnis gesamtergebnis somme
        totaux suma totales razem ogolem lacznie σ""",
    mean="""average averages avg mean durchschnitt mittel mittelwert moyenne moy promedio media
        srednia sredni""",
    statistic="""min minimum max maximum median best fastest slowest std stdev minimo maximo
        maksimum mediana""",
    note="""note notes remark remarks comment comments description descriptions notiz notizen
        bemerkung bemerkungen kommentar beschreibung remarque remarques commentaire commentaires
        nota notas comentario comentarios descripcion observaciones uwagi uwaga opis komentarz""",
    index="index idx level0 no nr num number nummer numero numer lp lfdnr row pos sno srno",
)

# If a heading has several known words, the earliest meaning wins: "job start time" is a start.
_PRECEDENCE = (
    "attribute",
    "detail",
    "start",
    "end",
    "speed",
    *AGGREGATES,
    "note",
    "weight",
    "clique",
    "p",
    "machines",
    "resource",
    "operation",
    "job",
    "index",
)
# These two kinds of words add nothing to a heading such as "name of the group".
_FILLERS = index_by_word(
    filler="of the in per at der des pro de du d la le l en del el por na estimated expected "
    "assigned"
)
_IDENTIFIER_WORDS = index_by_word(
    identifier="id name no nr n num number nummer numero numer code nom nombre nazwa label"
)

_JOB_WORDS = frozenset(word for word, meaning in WORDS.items() if meaning == "job")
_JOB_STEMS = (_JOB_WORDS - {"id", "name"}) | {"j"}
_MACHINE_WORDS = frozenset(word for word, meaning in WORDS.items() if meaning in MACHINE_MEANINGS)
_MACHINE_STEMS = _MACHINE_WORDS | {"m"}
# Words for machines are excluded, because `machine A` is close to `machines` but is no misspelling.
_SPELLING_CANDIDATES = [
    word
    for word in VERSION_1_WORDS
    if len(word) >= _MIN_LENGTH_FOR_MISSPELLING and not word.startswith("machine")
]

_WORD = re.compile(r"[^\W_]+")
_COMBINING_ACCENT = re.compile("[\u0300-\u036f]")
_CAMEL_CASE_BOUNDARY = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
# This matches the end of `time (min)` or `time [h]`, but not of `p(j)`.
_BRACKETED_SUFFIX = re.compile(r"(?<=\S)\s*[(\[]([^()\[\]]{2,}|[hsd])[)\]]$")
# This matches a name that ends in a number or in a single letter, and captures its stem.
_NUMBERED_NAME = re.compile(r"(.*?)[\W_]*(?:\d+|(?<![^\W_])[^\W\d_])[\W_]*")
# These are signs for "number", and the headings that pandas and R give to an unnamed column.
_INDEX_HEADING = re.compile(r"#|№|n\s?[°º]\.?|unnamed: ?\d+(\.\d+)?|\.\.\.1", re.IGNORECASE)


def fold_text(text: str) -> str:
    """Return the text in lower case and without accents."""
    if text.isascii():
        return text.lower()
    # Unicode does not decompose the Polish ł into a letter and an accent.
    decomposed = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return _COMBINING_ACCENT.sub("", decomposed)


def words_of(text: str) -> list[str]:
    """Split the text into words, in lower case and without accents.

    `ProcessingTime` and `processing_time` give the same two words.
    """
    spaced = _CAMEL_CASE_BOUNDARY.sub(" ", text[:MAX_EXAMINED_LENGTH])
    return _WORD.findall(fold_text(spaced))


def _remove_bracketed_suffix(text: str) -> str:
    return _BRACKETED_SUFFIX.sub("", text[:MAX_EXAMINED_LENGTH])


def look_up_meaning(
    heading: str, vocabulary: Mapping[str, str], precedence: Iterable[str]
) -> str | None:
    """Return the meaning of a heading in the given vocabulary, or None if it is unknown.

    The heading is first looked up as a whole. Otherwise fillers and units are dropped, and if all
    other words are known, the meaning that comes first in `precedence` wins. A word for an
    attribute, such as "deadline", decides even among unknown words.
    """
    words = words_of(_remove_bracketed_suffix(heading))
    if meaning := vocabulary.get("".join(words)):
        return meaning
    significant_words = [
        word
        for word in words
        if word not in _FILLERS and word not in _IDENTIFIER_WORDS and word not in UNITS
    ]
    meanings = {vocabulary.get(word) for word in significant_words}
    if significant_words and None not in meanings:
        return next((meaning for meaning in precedence if meaning in meanings), None)
    if "attribute" in meanings:
        return "attribute"
    return vocabulary.get("".join(significant_words))


@lru_cache(maxsize=_CACHE_SIZE)
def meaning_of(heading: str) -> str | None:
    """Return the meaning of a heading, or None if it is unknown or is marked as a machine."""
    if heading.startswith(MACHINE_PREFIX):
        return None
    if _INDEX_HEADING.fullmatch(heading):
        return "index"
    return look_up_meaning(heading, WORDS, _PRECEDENCE)


def literal_role_of(heading: str) -> str:
    """Return the role that a heading has in a table that cliquesched saved."""
    unmarked = heading.removesuffix(LITERAL_SUFFIX)
    return unmarked if unmarked in MAIN_MEANINGS else "machine"


def main_role_of(heading: str) -> str | None:
    """Return the heading's meaning if it is one of the `MAIN_MEANINGS`, or else None."""
    meaning = meaning_of(heading)
    return meaning if meaning in MAIN_MEANINGS else None


def unit_in(heading: str) -> str | None:
    """Return the unit that ends a heading such as `Duration (h)` or `time in minutes`, or None.

    A bracket that starts with a unit is returned whole, so `(hh:mm)` gives "hh mm".
    """
    if heading.startswith(MACHINE_PREFIX):
        return None
    if bracketed := _BRACKETED_SUFFIX.search(heading[:MAX_EXAMINED_LENGTH]):
        words = [word for word in words_of(bracketed[1]) if word not in _FILLERS]
        if len(words) > 1 and words[0] in UNITS:
            return " ".join(words)
        return next(iter(UNITS.keys() & words), None)
    words = words_of(heading)
    # Without brackets, a single letter is more likely part of a name, as in `Machine D`.
    if len(words) > 1 and len(words[-1]) > 1 and words[-1] in UNITS:
        return words[-1]
    return None


def misspelt_role(heading: str) -> str | None:
    """Return the role that a heading such as `wieght` probably means, or None."""
    word = "".join(words_of(_remove_bracketed_suffix(heading)))
    if heading.startswith(MACHINE_PREFIX) or not word.isalpha():
        return None
    nearest = get_close_matches(word, _SPELLING_CANDIDATES, n=1, cutoff=_MIN_SIMILARITY)
    return VERSION_1_WORDS[nearest[0]] if nearest else None


@lru_cache(maxsize=_CACHE_SIZE)
def stem_of(name: str) -> str | None:
    """Return "m" for `M1` and "server" for `Server B`, or None if no number or letter ends it."""
    numbered = _NUMBERED_NAME.fullmatch(_remove_bracketed_suffix(name))
    return "".join(words_of(numbered[1])) if numbered else None


def names_a_job(name: str) -> bool:
    """Return whether the name is a word for a job with a number or letter, such as `j1`."""
    return stem_of(name) in _JOB_STEMS


def names_a_machine(name: str) -> bool:
    """Return whether the name is marked as a machine's, or is like `M1` or `Server B`."""
    return name.startswith(MACHINE_PREFIX) or stem_of(name) in _MACHINE_STEMS


def common_stem(names: Iterable[str]) -> str | None:
    """Return the most frequent stem of the names, or None if no two names share a stem."""
    counts = Counter(stem for stem in map(stem_of, names) if stem is not None)
    if not counts:
        return None
    stem, count = counts.most_common(1)[0]
    return stem if count > 1 else None
