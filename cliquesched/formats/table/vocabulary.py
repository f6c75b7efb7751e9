"""What headings mean, in English, German, French, Spanish and Polish. Words are written without accents."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache

from cliquesched.formats.grids.grid import LITERAL_SUFFIX, MACHINE_PREFIX
from cliquesched.formats.table.durations import UNITS

HEADINGS_REMEMBERED = 20_000
MAIN_MEANINGS = ("job", "clique", "p", "weight", "machines")


def by_word(**meanings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in meanings.items() for word in words.split()}


# Format version 1 knew these, and wrote "p:" before a machine of such a name.
FIRST_WORDS = by_word(
    job="job jobs jobid jobname task tasks taskid taskname id name",
    clique="clique cliques cliqueid cliquename group groups groupid groupname bag bags bagid",
    p="p pj duration durations processingtime processingtimes proctime time times length size runtime",
    weight="weight weights w wj",
    machines="machines machine mj allowedmachines eligiblemachines allowed eligible",
)
WORDS = FIRST_WORDS | by_word(
    job="""jobno jobnr jobnumber process processid pid activity order orderid auftrag auftrage auftragsnr
        auftragsnummer aufgabe aufgaben vorgang prozess bezeichnung jobnummer tache taches travail travaux nom
        processus tarea tareas trabajo trabajos nombre proceso zadanie zadania zlecenie nazwa proces""",
    clique="""conflictgroup conflict conflicts gruppe gruppen konfliktgruppe cliquen groupe groupes grupo grupos
        camarilla grupa grupy klika kliki""",
    p="""processing burst bursttime cpuburst cputime executiontime execution exectime servicetime pi dauer zeit
        bearbeitungszeit bearbeitungsdauer bearbeitungszeiten laufzeit prozesszeit ausfuhrungszeit lange duree temps
        traitement duracion tiempo procesamiento ejecucion czas trwania przetwarzania wykonania wykonywania
        dlugosc""",
    weight="wi gewicht gewichte gewichtung poids ponderation peso pesos ponderacion waga wagi",
    machines="maschine maschinen maquina maquinas maszyna maszyny erlaubte autorisees permitidas dozwolone",
    resource="""processor processors server servers resource resources worker workers cpu node host prozessor rechner
        anlage processeur serveur ressource procesador servidor recurso procesor serwer""",
    speed="speed speeds geschwindigkeit vitesse velocidad predkosc szybkosc",
    start="""start starts starttime begin begins beginning started from sj beginn anfang startzeit von debut inicio
        comienzo desde poczatek rozpoczecie rozpoczecia od""",
    end="""end ends endtime finish finishes finished stop to until completion completiontime completed cj ende endzeit
        bis fertigstellung fertigstellungszeit fin final finalizacion hasta koniec zakonczenie zakonczenia do""",
    attribute="""deadline deadlines due duedate dj release releasedate rj arrival arrivals arrive ready priority prio
        setup termin liefertermin frist falligkeit fallig falligkeitsdatum ankunft ankunftszeit freigabe prioritat
        rustzeit echeance limite delai arrivee disponibilite priorite plazo vencimiento entrega llegada liberacion
        prioridad priorytet przybycia gotowosci""",
    detail="""date cost costs price profit value penalty quantity qty amount count status owner customer waiting wait
        turnaround slack lateness tardiness predecessor predecessors dependencies datum kosten preis menge anzahl kunde
        cout prix quantite client fecha costo coste precio cantidad cliente data koszt cena ilosc klient""",
    operation="operation op step stage arbeitsgang etape operacion etapa operacja",
    total="""total totals sum sums subtotal grandtotal rowsum rowtotal overall summe gesamt gesamtsumme gesamtzeit
        gesamtdauer insgesamt zwischensumme ergebnis gesamtergebnis somme totaux suma totales razem ogolem lacznie σ""",
    mean="average averages avg mean durchschnitt mittel mittelwert moyenne moy promedio media srednia sredni",
    statistic="min minimum max maximum median best fastest slowest std stdev minimo maximo maksimum mediana",
    note="""note notes remark remarks comment comments description descriptions notiz notizen bemerkung bemerkungen
        kommentar beschreibung remarque remarques commentaire commentaires nota notas comentario comentarios
        descripcion observaciones uwagi uwaga opis komentarz""",
    index="index idx level0 no nr num number nummer numero numer lp lfdnr row pos sno srno",
)
AGGREGATES = ("total", "mean", "statistic")
# In a heading of several known words, the first of these decides: a "job start time" is a start.
_PRECEDENCE = (
    *(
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
    ),
    *("resource", "operation", "job", "index"),
)
_FILLERS = by_word(
    filler="of the in per at der des pro de du d la le l en del el por na estimated expected assigned"
)
_NAMING = by_word(
    naming="id name no nr n num number nummer numero numer code nom nombre nazwa label"
)
_WORD, _ACCENT = re.compile(r"[^\W_]+"), re.compile("[\u0300-\u036f]")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_BRACKETED = re.compile(r"(?<=\S)\s*[(\[]([^()\[\]]{2,}|[hsd])[)\]]$")
_NUMBERED = re.compile(r"(.*?)[\W_]*(?:\d+|(?<![^\W_])[^\W\d_])[\W_]*")
_JOB_STEMS = frozenset(word for word, meaning in WORDS.items() if meaning == "job") - {
    "id",
    "name",
} | {"j"}
_MACHINE_STEMS = frozenset(
    word for word, meaning in WORDS.items() if meaning in ("machines", "resource")
) | {"m"}


def without_accents(text: str) -> str:
    """Also in lower case."""
    if text.isascii():
        return text.lower()
    return _ACCENT.sub("", unicodedata.normalize("NFKD", text.casefold().replace("ł", "l")))


def words_of(text: str) -> list[str]:
    """In lower case and without accents; `ProcessingTime` and `processing_time` are the same two words."""
    spaced = _CAMEL_CASE.sub(" ", text[:100])
    return _WORD.findall(without_accents(spaced))


def meaning_in(
    heading: str, vocabulary: Mapping[str, str], precedence: Iterable[str]
) -> str | None:
    words = words_of(_BRACKETED.sub("", heading[:100]))
    if meaning := vocabulary.get("".join(words)):
        return meaning
    words = [word for word in words if word not in _FILLERS]
    telling = [word for word in words if word not in _NAMING and word not in UNITS]
    meanings = {vocabulary.get(word) for word in telling}
    if None in meanings or not telling:
        return "attribute" if "attribute" in meanings else vocabulary.get("".join(telling))
    return next((meaning for meaning in precedence if meaning in meanings), None)


@lru_cache(maxsize=HEADINGS_REMEMBERED)
def meaning_of(heading: str) -> str | None:
    if heading.startswith(MACHINE_PREFIX):
        return None
    if re.fullmatch(r"#|№|n\s?[°º]\.?|unnamed: ?\d+(\.\d+)?|\.\.\.1", heading, re.IGNORECASE):
        return "index"
    return meaning_in(heading, WORDS, _PRECEDENCE)


def literal_role_of(heading: str) -> str:
    bare = heading.removesuffix(LITERAL_SUFFIX)
    return bare if bare in MAIN_MEANINGS else "machine"


def main_role_of(heading: str) -> str | None:
    meaning = meaning_of(heading)
    return meaning if meaning in MAIN_MEANINGS else None


def unit_in(heading: str) -> str | None:
    """The unit that ends a heading such as `Duration (h)` or `time in minutes`."""
    if heading.startswith(MACHINE_PREFIX):
        return None
    if bracketed := _BRACKETED.search(heading[:100]):
        words = [word for word in words_of(bracketed[1]) if word not in _FILLERS]
        return (
            " ".join(words)
            if len(words) > 1 and words[0] in UNITS
            else next(iter(UNITS.keys() & words), None)
        )
    words = words_of(heading)
    return words[-1] if len(words) > 1 and len(words[-1]) > 1 and words[-1] in UNITS else None


def misspelt_role(heading: str) -> str | None:
    word = "".join(words_of(_BRACKETED.sub("", heading[:100])))
    if heading.startswith(MACHINE_PREFIX) or not word.isalpha():
        return None
    # `machine A` is near `machines`, and is no slip.
    candidates = [
        known for known in FIRST_WORDS if len(known) > 5 and not known.startswith("machine")
    ]
    nearest = get_close_matches(word, candidates, n=1, cutoff=0.82)
    return FIRST_WORDS[nearest[0]] if nearest else None


@lru_cache(maxsize=HEADINGS_REMEMBERED)
def stem_of(name: str) -> str | None:
    """What is left of `M1` or `Server B` without its number or letter; None if it has neither."""
    numbered = _NUMBERED.fullmatch(_BRACKETED.sub("", name[:100]))
    return "".join(words_of(numbered[1])) if numbered else None


def names_a_job(name: str) -> bool:
    return stem_of(name) in _JOB_STEMS


def names_a_machine(name: str) -> bool:
    return name.startswith(MACHINE_PREFIX) or stem_of(name) in _MACHINE_STEMS


def common_stem(names: Iterable[str]) -> str | None:
    """The stem that most of the names share, if at least two do."""
    stems = Counter(stem for stem in map(stem_of, names) if stem is not None).most_common(1)
    return stems[0][0] if stems and stems[0][1] > 1 else None
