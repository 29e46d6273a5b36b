"""How people spell units, and which spellings mean two things. Case does not matter here."""

import re
from functools import lru_cache

from geoptima.errors import InputError, quoted


class UnitInDoubt(InputError):
    """A unit of the right sort that cannot be used as it is written."""


_DEGREES = ("°", "º", "˚", "o", "deg", "deg.", "degree", "degrees", "")
_SPELLINGS = {
    "degC": ("℃", *(sign + name for sign in _DEGREES for name in ("c", "celsius", "centigrade"))),
    "degF": ("℉", *(sign + name for sign in _DEGREES for name in ("f", "fahrenheit"))),
    "degR": ("°r", "degr", "rankine"),
    "K": ("k", "°k", "degk", "kelvin"),
    "year": ("a", "y", "yr", "yrs", "year", "years", "annum"),
    "month": ("mo", "month", "months"),
    "day": ("d", "day", "days"),
    "hour": ("h", "hr", "hrs", "hour", "hours"),
    "minute": ("min", "minute", "minutes"),
    "s": ("s", "sec", "second", "seconds"),
    **{unit: tuple(unit.lower() + end for end in ("", "e", "el", "t", "th")) for unit in ("kW", "MW", "GW")},
    **{
        f"{unit}h": tuple(unit.lower() + end for end in ("h", "-h", "·h", "hr", "he", "hth"))
        for unit in ("kW", "MW", "GW")
    },
    **{unit: (unit.lower(),) for unit in ("kJ", "MJ", "GJ", "TJ", "PJ", "Btu", "kcal", "Gcal", "kPa", "MPa", "psi")},
    "megaBtu": ("mmbtu",),
    "bar": ("bar", "bars"),
    "m": ("m", "meter", "meters", "metre", "metres"),
    "km": ("km", "kms", "kilometer", "kilometers", "kilometre", "kilometres"),
    "cm": ("cm",),
    "hectometer": ("hm",),
    "hectofoot": ("hft",),
    "ft": ("ft", "ft.", "foot", "feet"),
    "kilofoot": ("kft",),
    "yard": ("yd", "yard", "yards"),
    "mile": ("mi", "mile", "miles"),
    "km2": ("km2", "sqkm"),
    "hectare": ("ha", "hectare", "hectares"),
    "acre": ("acre", "acres"),
    "mg": ("mg",),
    "kg": ("kg", "kilogram", "kilograms", "kgco2", "kgco2e", "kgco2eq"),
    "t": ("t", "tonne", "tonnes", "metricton", "metrictons", "tco2", "tco2e", "tco2eq"),
    "kilotonne": ("kt",),
    "short_ton": ("shortton", "shorttons"),
    "long_ton": ("longton", "longtons"),
    "lb": ("lb", "lbs", "lbm"),
    "kilopound": ("klb", "klbs", "klbm"),
    "megapound": ("mmlb", "mmlbs"),
    "liter": ("l", "ltr", "liter", "liters", "litre", "litres"),
    "m3": ("m3", "cbm", "cubicmeter", "cubicmeters", "cubicmetre", "cubicmetres"),
    "ft3": ("ft3", "cuft", "cubicfeet"),
    "acre_foot": ("acre-ft", "acreft", "acre-feet"),
    "gallon": ("gal", "gallon", "gallons", "usgal"),
    "megagallon": ("mmgal",),
    "imperial_gallon": ("impgal", "ukgal"),
    "oil_barrel": ("bbl", "bbls", "barrel", "barrels"),  # Pint's own barrel is a quarter smaller
    "kilooil_barrel": ("kbbl",),
    "%": ("%", "percent", "pct", "perc", "wt%", "%wt", "wt.%"),
    "permille": ("‰", "permille"),
    "ppm": ("ppm", "ppmw"),
    "fraction": ("fraction", "frac"),
}
_CANONICAL = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings}
_CONTRACTIONS = {
    "kg/s": ("kgs", "kgps", "kgsec"),
    "kg/h": ("kgh", "kghr"),
    "t/h": ("tph", "th", "thr"),
    "t/d": ("tpd",),
    "lb/h": ("pph", "lbh", "lbhr"),
    "klb/h": ("kpph",),
    "l/s": ("ls", "lps", "lsec"),
    "l/min": ("lpm", "lmin"),
    "m3/s": ("m3s", "cumec", "cumecs"),
    "m3/h": ("m3h", "m3hr", "cmh"),
    "m3/d": ("m3d",),
    "ft3/s": ("cfs",),
    "gal/min": ("gpm", "usgpm"),
    "gal/h": ("gph",),
    "gal/d": ("gpd",),
    "mmgal/d": ("mgd",),
    "impgal/min": ("igpm",),
    "bbl/d": ("bpd", "bwpd", "bbld"),
    "bbl/min": ("bpm",),
}
_EXPANDED = {spelling: unit for unit, spellings in _CONTRACTIONS.items() for spelling in spellings}
_DOUBTS = {
    ("ton", "tons"): "a tonne or a US short ton; write 't' or 'short ton'",
    ("mt",): "a metric ton, a million of them or a metre; write 't', 'kt' or 'm'",
    ("lt",): "a litre or a long ton; write 'L' or 'long ton'",
    ("mlb", "mlbs", "mlbm"): "a thousand or a million pounds; write 'klb' or 'MMlb'",
    ("kph",): "kilograms or thousands of pounds an hour; write 'kg/h' or 'klb/h'",
    ("mbbl", "mbbls", "mbd", "mbpd", "mbwpd"): "a thousand or a million barrels; write it in 'bbl' or 'kbbl'",
    ("mgal",): "a thousand or a million gallons; write it in 'gal' or 'MMgal'",
    ("mbtu",): "a thousand or a million Btu; write it in 'Btu' or 'MMBtu'",
    ("mm3",): "cubic millimetres or a million cubic metres; write it in 'm3'",
    ("nm",): "a nautical mile or a nanometre; write it in 'km'",
}
_DOUBTFUL = {spelling: doubt for spellings, doubt in _DOUBTS.items() for spelling in spellings}

TIMES = ("year", "month", "day", "hour", "minute", "s")
SYMBOLS = {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP"}
CENTS = ("c", "¢", "ct", "cent", "cents")
_CURRENCIES = "USD EUR GBP CHF ISK NZD AUD CAD JPY CNY IDR PHP KES TRY MXN NOK SEK DKK PLN HUF INR".split()  # noqa: SIM905
_MULTIPLES = {
    "": 1.0,
    **dict.fromkeys(("k", "thousand", "thousands"), 1e3),
    **dict.fromkeys(("m", "mm", "mn", "mio", "million", "millions"), 1e6),
    **dict.fromkeys(("g", "b", "bn", "billion", "billions"), 1e9),
}
_DARCY = re.compile(
    r"mD|m?D[ ·⋅*.-]?(m|ft)|(?i:md[ ·⋅*.-]?(m|ft)|(milli)?darc(y|ys|ies)([ ·⋅*.-]?(m|met(re|er)s?|ft))?)"
)
"""Case does matter for these, since `MD` is a measured depth and `dm` a decimetre."""
_PER = re.compile(r"/|\bper\b", re.IGNORECASE)
_POWERS = str.maketrans({"¹": "1", "²": "2", "³": "3", "₂": "2", "⁻": "-", "−": "-", "^": None})
_INVERSE = re.compile(r"[\s·⋅.*]\s*([A-Za-z]+)-([123])")
_PRODUCT = re.compile(
    r"([kmg]w(?:e|el|th)?)[-·⋅*. ]?(y|yr|year|a|mo|month|day)|(s|h|hr|d|kg|m3)[-·⋅*. ](bar|[km]pa|psi|k)", re.IGNORECASE
)
_ELECTRIC, _THERMAL = "e|el|ele?c|electric|electrical", "t|th|therm|thermal"
_SUBSCRIPT = re.compile(
    rf"(?<![a-z])([kmg]wh?)(?:[ _-]?(\()|[ _-]?)(?:({_ELECTRIC})|{_THERMAL})(?(2)\))(?![a-z0-9])", re.IGNORECASE
)
_SUBSCRIPT_LETTERS = str.maketrans("ₑₗₜₕ", "elth")
_COUNTED_LENGTHS = {("100", "m"): "hm", ("1000", "m"): "km", ("100", "ft"): "hft", ("1000", "ft"): "kft"}
_COUNTED_LENGTH = r"(\()?(100|1[ ,]?000)[ _/-]?(m|met(?:er|re)s?|ft\.?|feet|foot)(?(2)\))(?![a-z0-9])"
_PER_COUNTED_LENGTH = re.compile(rf"(/ ?|(?<![a-z])per[ _]?){_COUNTED_LENGTH}", re.IGNORECASE)


def join_subscripts(text: str) -> str:
    """Rewrite `kW_el` and `MW(th)` as the single words `kWe` and `MWth`."""
    text = text.translate(_SUBSCRIPT_LETTERS)
    return _SUBSCRIPT.sub(lambda found: found[1] + ("e" if found[3] else "th"), text)


def join_counted_lengths(text: str) -> str:
    """Rewrite a divisor such as `100 m` or `1000 ft` as one word, so that `°C/100 m` becomes `°C/hm`."""

    def joined(found: re.Match[str]) -> str:
        count, length = re.sub("[ ,]", "", found[3]), _CANONICAL[found[4].lower()]
        return f"/{_COUNTED_LENGTHS[count, length]}"

    return _PER_COUNTED_LENGTH.sub(joined, text)


def _squeezed(text: str) -> str:
    return re.sub(r"\s", "", text).lower()


def written_parts(unit: str) -> list[str]:
    """What stands above the line, then each divisor: `$/(kW·yr)` has `$`, `kW` and `yr`."""
    unit = join_counted_lengths(join_subscripts(unit))
    unit = _INVERSE.sub(lambda found: f"/{found[1]}{found[2].strip('1')}", unit.replace("**", "").translate(_POWERS))
    unit = re.sub(r"/\s*\(([^()/]*)\)", r"/\1", re.sub(r"^\s*\(([^()]*)\)(?=\s*/)", r"\1", unit))
    top, *below = (part.strip() for part in _PER.split(unit))
    if below and top.lower() == "kgs" and _CANONICAL.get(below[0].lower()) in TIMES:
        top = "kg"
    parts = _EXPANDED.get(top.lower(), top).split("/")
    for part in below:
        product = _PRODUCT.fullmatch(part)
        parts += [one for one in product.groups() if one] if product else _EXPANDED.get(part.lower(), part).split("/")
    return parts


@lru_cache(maxsize=4096)
def parts_of(unit: str) -> tuple[str, ...]:
    """The same, as Pint names them. A name that we do not know stays as it is."""
    return tuple(_CANONICAL.get(_squeezed(part), part) for part in written_parts(unit))


def refuse_doubtful(unit: str) -> None:
    """Name a spelling that has two common meanings."""
    for part in written_parts(unit):
        if doubt := _DOUBTFUL.get(_squeezed(part)):
            raise UnitInDoubt(f"{quoted(part)} is ambiguous: it can mean {doubt}")


@lru_cache(maxsize=4096)
def money_in(text: str, currency: str) -> tuple[str, float] | None:
    """The currency and the multiple of `MUSD`, `k€` or `$ million`."""
    text = _squeezed(text)
    for sign in ("US$", *SYMBOLS, currency, *_CURRENCIES):
        for multiple in (text.removesuffix(sign.lower()), text.removeprefix(sign.lower())):
            if multiple != text and multiple in _MULTIPLES:
                return SYMBOLS.get(sign, sign), _MULTIPLES[multiple]
    return None


@lru_cache(maxsize=4096)
def is_unit_word(word: str, currency: str = "USD") -> bool:
    """Whether one word is a unit that people use. Pint would also take `at`, `in` and `pc` for units."""
    if _DARCY.fullmatch(word):
        return True
    word = _squeezed(word).translate(_POWERS)
    known = word in _CANONICAL or word in _EXPANDED or word in _DOUBTFUL or word in CENTS
    return known or money_in(word, currency) is not None


def is_unit(text: str, currency: str = "USD") -> bool:
    """Whether some text is made of such words alone."""
    return len(text) < 40 and all(is_unit_word(part, currency) for part in written_parts(text))
