"""What a column's heading suggests, in the words and languages of plants."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

SEGMENT, TAG, DEVICE, TYPE, VENDOR = "Segment", "Tag", "Device tag", "Type", "Vendor"
ADDRESS, DESCRIPTION, CHANNEL, SIGNAL, STATUS = "Address", "Description", "Channel", "Signal", "Status"
LOW, HIGH, RANGE, UNIT = "Range low", "Range high", "Range", "Unit"
FIELDS = (
    *(SEGMENT, TAG, DEVICE, TYPE, VENDOR, ADDRESS, DESCRIPTION),
    *(LOW, HIGH, RANGE, UNIT, CHANNEL, SIGNAL, STATUS),
)
WEAK, USUAL, SURE = 1, 2, 3
"""A weak heading counts only if the column's contents agree."""

_NUMBER = "no nr number num numero nummer n nº id"
_FILLERS = f"{_NUMBER} name code of the de del du d di da do la van ff h1 fieldbus foundation feldbus value"
_FILLERS += " wert valeur valor hex dec decimal optional required"
_WORDS = {
    SEGMENT: (
        "segment",
        "seg segmento segmentname segmentnummer bussegment сегмент",
        "link trunk network bus",
    ),
    TAG: (
        "tag",
        "tagname tagno tagnumber instrumenttag insttag instrtag pointtag signaltag blocktag messstelle "
        "messstellennummer messstellenkennzeichen kennzeichen msrstelle pltstelle tagnummer kks repere "
        "etiqueta sigla позиция тег",
        "instrument point item",
    ),
    DEVICE: ("devicetag pdtag", "physicaldevicetag transmittertag parenttag geratetag", "device"),
    TYPE: (
        "type devicetype model",
        "modelno modeltype typemodel instrumentmodel devicemodel makemodel makeandmodel manufacturermodel "
        "mfrmodel vendormodel modell modele modelo modello typ geratetyp tipo модель тип",
        "instrumenttype device gerat part order",
    ),
    VENDOR: (
        "",
        "vendor manufacturer make maker mfr mfg brand hersteller fabrikat fabricant constructeur marque "
        "fabricante marca costruttore fabrikant производитель",
        "",
    ),
    ADDRESS: (
        "address",
        "nodeaddress addr deviceaddress busaddress nodeaddr adresse busadresse knotenadresse direccion "
        "endereco indirizzo adres адрес",
        "node knoten noeud nodo",
    ),
    DESCRIPTION: (
        "description",
        "service servicedescription tagdescription instrumentservice desc descr servicedesc beschreibung "
        "bezeichnung benennung designation libelle descripcion servicio descricao servico descrizione "
        "servizio omschrijving описание наименование",
        "duty",
    ),
    UNIT: (
        "uom eu engineeringunit engineeringunits engunit engunits unitmeasure unitsmeasure unitmeasurement "
        "measuringunit masseinheit unitemesure unidadmedida unidademedida unitamisura едизм",
        "unit units einheit unite unites unidad unidades unidade unita eenheid единица единицы",
        "",
    ),
    CHANNEL: ("channel", "ch chan kanal canal canale voie kanaal канал sensorchannel", "input"),
    SIGNAL: (
        "",
        "signal signaltype typesignal iotype io protocol comms communication interface outputsignal "
        "signalart signaltyp protokoll protocole senal tiposenal protocolo sinal segnale signaal сигнал",
        "output system",
    ),
    STATUS: (
        "",
        "status state statut etat estado stato статус",
        "remarks remark notes note comments comment bemerkung bemerkungen remarques observaciones примечание",
    ),
}
"""The headings of each field, without fillers and spaces: the sure, the usual and the weak."""

_CALIBRATED = "calibrated calibration cal calib kalibrierbereich etalonnage calibrado calibracion configured"
_SENSOR = "instrument sensor inst instr"
_RANGE = (
    "range scale span measuring measurement meas bereich messbereich mb plage echelle etendue gamme mesure "
    "rango escala faixa campo medida misura bereik meetbereik диапазон шкала"
)
_ENDS = {
    LOW: (
        "lrv messanfang messbereichsanfang mba eu0",
        "low lo lower min minimum from zero 0 von anfang bas basse debut mini minimo desde inferior мин от",
    ),
    HIGH: (
        "urv messende messbereichsende mbe eu100",
        "high hi upper max maximum to full 100 bis ende haut haute fin maxi maximo massimo hasta superior "
        "макс до",
    ),
}


class Suggestion(NamedTuple):
    field: str
    strength: int


def words_of(text: str) -> list[str]:
    """Split a text into its words, in lower case and without accents."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()
    return re.findall(r"[^\W_]+", plain)


def bracketed(title: str) -> tuple[str, str]:
    """Part a heading such as `Range (bar)` into its name and what is in brackets."""
    found = re.fullmatch(r"([^(\[]*)[(\[](.+)[)\]]\s*", title, re.DOTALL)
    return (found[1], found[2].strip()) if found else (title, "")


@lru_cache(maxsize=4096)
def suggestions(title: str) -> tuple[Suggestion, ...]:
    """List the fields that a heading may name. Each word must fit, so `Alarm low` names none."""
    if len(title) > 80:
        return ()
    return _suggestions(words_of(title)) or _suggestions(words_of(bracketed(title)[0]))


def _suggestions(whole: list[str]) -> tuple[Suggestion, ...]:
    words = [word for word in whole if word not in _FILLERS.split()]
    if not words:
        is_bus = {"ff", "h1", "fieldbus", "feldbus"} & set(whole)
        return (Suggestion(SIGNAL, WEAK), Suggestion(SEGMENT, WEAK)) if is_bus else ()
    found = [
        Suggestion(field, SURE - rank)
        for field, ranks in _WORDS.items()
        for rank, names in enumerate(ranks)
        if {"".join(words), "".join(whole)} & set(names.split())
    ]
    if set(whole) & set(_NUMBER.split()):  # "Unit no" is a part of the plant.
        found = [each for each in found if each.field != UNIT]
    return tuple(found) or _range(words)


def _range(words: list[str]) -> tuple[Suggestion, ...]:
    """The calibrated range counts for more than a plain one, and that for more than the sensor's."""
    given = set(words)
    calibrated, sensor, ranged = (given & set(each.split()) for each in (_CALIBRATED, _SENSOR, _RANGE))
    rest = given - calibrated - sensor - ranged
    strength = SURE + 1 if calibrated else WEAK if sensor else SURE
    if not rest:
        return (Suggestion(RANGE, strength),) if ranged or calibrated else ()
    if (ranged or calibrated or sensor) and "".join(rest) in " ".join(_WORDS[UNIT]).split():
        return (Suggestion(UNIT, strength),)
    for field, (own, general) in _ENDS.items():
        if "".join(words) in own.split() or (
            rest & set(own.split()) and rest <= {*own.split(), *general.split()}
        ):
            return (Suggestion(field, strength),)
        if rest - {"eu"} and rest - {"eu"} <= set(general.split()):
            return (Suggestion(field, strength if rest != given or "eu" in rest else USUAL),)
    if rest in ({"min", "max"}, {"lrv", "urv"}, {"low", "high"}, {"from", "to"}):
        return (Suggestion(RANGE, strength),)
    return ()
