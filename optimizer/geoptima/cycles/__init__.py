"""The power cycles. Each is one file, and one line here. A cycle's place in this table is its number in a batch."""

from geoptima.cycles.base import Cycle
from geoptima.cycles.double_flash import DoubleFlash
from geoptima.cycles.dry_steam import DrySteam
from geoptima.cycles.flash_orc import FlashOrc
from geoptima.cycles.orc import Orc
from geoptima.cycles.single_flash import SingleFlash

REGISTRY: tuple[Cycle, ...] = (
    SingleFlash(),  # one per line, and new ones last
    DoubleFlash(),
    Orc(),
    DrySteam(),
    FlashOrc(),
)
BY_NAME = {cycle.name: cycle for cycle in REGISTRY}
