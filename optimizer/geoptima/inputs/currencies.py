"""What to tell a user who enters a project in another currency than USD, so that one message is enough."""

from geoptima.inputs.spellings import UnitInDoubt

ROUGH_PER_USD = {
    **{"EUR": 0.9, "GBP": 0.8, "CHF": 0.9, "CAD": 1.4, "AUD": 1.5, "NZD": 1.7, "PLN": 4, "DKK": 7, "CNY": 7},
    **{"SEK": 10, "NOK": 10, "MXN": 19, "TWD": 32, "TRY": 40, "PHP": 57, "INR": 85, "KES": 130, "ISK": 130},
    **{"ETB": 130, "JPY": 150, "HUF": 360, "CRC": 510, "CLP": 950, "KRW": 1400, "TZS": 2600, "IDR": 16_000},
}
"""Rough exchange rates of about 2025. They only tell what is plausible, and convert nothing."""


class ForeignAmount(UnitInDoubt):
    """An amount in another currency than the problem's."""


def foreign_amount(written: str, currency: str) -> ForeignAmount:
    """Return the error for an amount that is `written` in one currency, where the problem has another."""
    other = written if currency == "USD" else currency
    fix = f"convert it to {currency}{', or change the currency' * (currency == 'USD')}"
    return ForeignAmount(
        f"this amount is in {written} but the problem's currency is {currency}; {fix}. {how_to_work_in(other)}"
    )


def how_to_work_in(currency: str) -> str:
    """Return all that a problem needs in order to be in `currency`, as sentences without the last full stop."""
    example = f", such as {ROUGH_PER_USD[currency]:g}" if currency in ROUGH_PER_USD else ""
    return (
        f"A problem in {currency} needs the top-level keys 'currency: {currency}' and 'exchange_rate: RATE', where "
        f"RATE is the number of {currency} that one USD buys{example}. That rate converts only the built-in costs, "
        f"so write all your own amounts and constraints in {currency}, with units such as {currency}/MWh and "
        f"M{currency}"
    )
