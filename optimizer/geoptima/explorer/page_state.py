"""All that the page remembers of its inputs. The browser keeps it, and sends it when a switch must rewrite it."""

from pydantic import BaseModel, ConfigDict, Field

from geoptima.explorer.scenario import Scenario

Edits = dict[str, str]


class PageState(BaseModel):
    """Three layers of edits lie on the problem file, so undoing the user's edit uncovers what a switch has set."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    money: Edits = {}
    """The page's currency and rate, and the file's amounts converted to them."""
    kind: Edits = {}
    """What makes the file's project another kind of project."""
    edits: Edits = {}
    """What the user typed."""
    set_aside: dict[str, Edits] = {}
    """What the user typed for another kind of project, by that kind."""
    factor: float = Field(default=1.0, gt=0)
    """The number by which the file's amounts have been multiplied."""

    def scenario(self, start: Scenario) -> Scenario:
        """Return the scenario that the page shows."""
        return start.edited(self.money).edited(self.kind).edited(self.edits)


class Switch(BaseModel):
    """A request for another kind of project, or for another currency or rate. `convert` applies only to a new rate."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)

    state: PageState = PageState()
    kind: str | None = None
    currency: str = ""
    rate: str = ""
    convert: bool = True
