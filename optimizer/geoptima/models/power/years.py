"""Stage 5, the years: a project's wells, output and costs in each year, under a plan for its drilling and its life."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geoptima.arrays import Array, Value, is_any, whole
from geoptima.finance.cashflow import CashFlow, Charge, Renewal
from geoptima.finance.lives import EveryLife, Lives, OwnLives
from geoptima.finance.terms import Terms
from geoptima.inputs.space import LIFE, MAKEUP
from geoptima.models.batch_inputs import SCHEDULE_PATH, BatchInputs
from geoptima.models.case import HOURS_PER_YEAR, charges_on_capital
from geoptima.models.power.project import Project
from geoptima.physics import wells
from geoptima.records import take


@dataclass(frozen=True)
class Plan:
    """How long a project runs and drills make-up wells, in years.

    A `schedule` of the wells drilled in each year takes the place of `makeup_years`. With `every_life`, each design
    is priced at all those lives at once, and `life` is the longest.
    """

    life: Value
    makeup_years: Value
    schedule: Array | tuple[int, ...] | None = None
    every_life: Array | None = None

    @classmethod
    def of(cls, designs: BatchInputs) -> "Plan":
        """Return the plan that a batch decides."""
        return cls(designs[LIFE], designs[MAKEUP], designs[SCHEDULE_PATH], designs.lives)

    @property
    def longest_life(self) -> int:
        """The longest life of any design."""
        return int(np.max(self.life))


class Years:
    """Designs that each follow `plan` on the row `rows` of `project`. Arrays have a row per year and a column each."""

    def __init__(self, project: Project, rows: Array, plan: Plan) -> None:
        self.project, self.rows, self.plan = project, rows, plan

    def per_design(self, per_project: Value) -> Value:
        """Return a value of the projects, for each design."""
        return take(per_project, self.rows)

    def by_year(self, yearly: Array) -> Array:
        """Return a yearly array of the project's `representatives`, for each design."""
        _, columns = self.project.representatives
        return yearly[: self.plan.longest_life].take(columns[self.rows], axis=1)

    @cached_property
    def lives(self) -> Lives:
        """Which years each design's sums take in."""
        return OwnLives(self.plan.life) if self.plan.every_life is None else EveryLife(self.plan.every_life)

    @cached_property
    def initial_wells(self) -> Value:
        """The production wells at the start."""
        return self.per_design(self.project.wells.producers)

    def _needed_in(self, years: Array) -> Array:
        """Return the wells needed in some years, which are a column, or a row with one year for each design."""
        project, field = self.project, self.project.wells
        reserve = self.per_design(project.inputs.field.reserve_margin)
        flowing = self.per_design(np.maximum(field.drawn_flow_kg_s, 1e-9) / field.well_flow_kg_s)
        if project.wells_factor is None:
            return wells.wells_needed(flowing, reserve, self.per_design(project.reservoir.decline), years)
        if years.ndim == 1:
            return np.asarray((1 + reserve) * flowing * project.wells_factor[years.astype(np.intp) - 1, self.rows])
        return np.asarray((1 + reserve) * flowing * self.by_year(project.wells_factor))

    @cached_property
    def wells_needed(self) -> Array:
        """The wells, not rounded, that give all that the field can in each year, and the reserve."""
        return self._needed_in(self.lives.age)

    @cached_property
    def _last_drilling(self) -> Array:
        return np.broadcast_to(np.floor(np.minimum(self.plan.makeup_years, self.plan.life)), len(self.rows))

    def equivalence_keys(self) -> list[Array]:
        """Return arrays that agree for designs with the same years: those of a project that stop at the same well."""
        if self.plan.schedule is not None:
            return [np.arange(len(self.rows))]
        if self.project.inputs.field.max_wells_per_year is not None:
            return [self.rows, self._last_drilling]
        most = np.maximum(whole(self._needed_in(self._last_drilling)), self.initial_wells)
        return [self.rows, np.where(self._last_drilling > 0, most, self.initial_wells)]

    @cached_property
    def wells(self) -> Array:
        """The production wells in each year. Each year of drilling makes up the shortfall, or follows the schedule."""
        if self.plan.schedule is None:
            per_year = self.project.inputs.field.max_wells_per_year
            most_a_year = None if per_year is None else self.per_design(per_year)
            return wells.wells_by_rule(self.wells_needed, self.initial_wells, self._last_drilling, most_a_year)
        horizon = self.plan.longest_life
        schedule = np.atleast_2d(self.plan.schedule).T[:horizon]
        drilled = np.pad(schedule, ((0, horizon - len(schedule)), (0, 0))) * self.lives.operating
        return np.asarray(self.initial_wells + np.cumsum(drilled, axis=0))

    @cached_property
    def drilled(self) -> Array:
        """The make-up wells drilled in each year."""
        drilled = np.empty_like(self.wells)
        drilled[0] = self.wells[0] - self.initial_wells
        np.subtract(self.wells[1:], self.wells[:-1], out=drilled[1:])
        return drilled

    @cached_property
    def _redrilling(self) -> Array | None:
        interval = self.project.inputs.field.redrill_years
        return None if interval is None else self.lives.due_every(self.per_design(interval))

    @cached_property
    def redrilled(self) -> Array | None:
        """The wells of an EGS that are drilled anew in each year, for the next. None if they never are."""
        return None if self._redrilling is None else self._redrilling * self.per_design(self.project.capital.good_wells)

    @cached_property
    def _is_steady(self) -> bool:
        """Whether the initial wells give the full flow for ever, so that no year's wells need be counted."""
        return self.plan.schedule is None and not self.project.needs_makeup

    @cached_property
    def load(self) -> Array:
        """The share of what the field can give that is drawn in each year: wells / wells needed, as in Sanyal."""
        if self._is_steady:
            return self.lives.operating
        load = self.wells / self.wells_needed
        return np.asarray(np.minimum(load, self.lives.operating, out=load))

    @cached_property
    def flow_share(self) -> Value:
        """The most that the field can give in each year, over the flow that the plant is built for."""
        return 1.0 if self.project.flow_share is None else self.by_year(self.project.flow_share)

    @cached_property
    def drawn_share(self) -> Array:
        """The flow in each year, over that which the plant is built for."""
        return self.load if self.project.flow_share is None else np.asarray(self.load * self.flow_share)

    @cached_property
    def _without_bypass(self) -> Value:
        """The MWh of a year with all the wells needed: flow × net kJ/kg × the hours run / 1000."""
        project, (shared, _) = self.project, self.project.representatives
        output_kj_kg = self.by_year(shared.output_kj_kg)
        mwh_per_kj_kg = project.wells.drawn_flow_kg_s * (HOURS_PER_YEAR / 1000 * project.inputs.availability)
        return (output_kj_kg[0] if len(output_kj_kg) == 1 else output_kj_kg) * self.per_design(mwh_per_kj_kg)

    def _while_running(self, yearly_mw: Array) -> Array:
        """Return the projects' MW in each year as each design's MWh."""
        return np.asarray(self.by_year(yearly_mw) * self.per_design(HOURS_PER_YEAR * self.project.inputs.availability))

    @cached_property
    def full_heat(self) -> Value:
        """The MWh of heat that are sold in a year with all the wells needed."""
        heat = self.project.yearly_heat
        return 0.0 if heat is None else self._while_running(heat.heat_mw)

    @cached_property
    def full_bypass_loss(self) -> Value:
        """The MWh of electricity that such a year loses to flow that bypasses the turbine."""
        heat = self.project.yearly_heat
        return 0.0 if heat is None else self._while_running(heat.lost_power_mw)

    @cached_property
    def full_energy(self) -> Value:
        """The net MWh of electricity that such a year leaves for sale."""
        return self._without_bypass - self.full_bypass_loss if self.project.heat else self._without_bypass

    @cached_property
    def heat(self) -> Array:
        """The MWh of heat in each year. Too few wells cut heat and electricity alike, which keeps the MILP linear."""
        return np.asarray(self.load * self.full_heat)

    @cached_property
    def bypass_loss(self) -> Array:
        """The MWh of electricity that each year gives up for heat."""
        return np.asarray(self.load * self.full_bypass_loss)

    @cached_property
    def energy(self) -> Array:
        """The net MWh in each year."""
        return np.asarray(self.load * self.full_energy)

    @cached_property
    def wear_rates(self) -> tuple[Value, Value]:
        """The share of the initial wells, and of the make-up wells, that is replaced in each year.

        Make-up wells are taken to be half as old as the field. Wells that are drilled anew start afresh.
        """
        inputs, age = self.project.inputs.field, self.lives.age - 0.5
        if inputs.well_life is None:
            return 0.0, 0.0
        if inputs.redrill_years is not None:
            age = age % self.per_design(inputs.redrill_years)
        life = self.per_design(inputs.well_life)
        return wells.wear_rate(age, life), wells.wear_rate(age / 2, life)

    @cached_property
    def _makeup_wells(self) -> Array:
        """The make-up wells in service in each year."""
        return np.asarray((self.wells - self.initial_wells) * self.lives.operating)

    @cached_property
    def replaced(self) -> Array:
        """The wells that are expected to wear out in each year, not rounded."""
        initial, makeup = self.wear_rates
        replaced = initial * self.lives.operating * self.per_design(self.project.capital.good_wells)
        return np.asarray(replaced if self._is_steady else replaced + makeup * self._makeup_wells)

    @cached_property
    def ageing_costs(self) -> tuple[Value, Value]:
        """What age adds to each year's costs without any make-up well, and what each make-up well adds to that.

        These are the costs of `_ageing_charges`, in the form that the MILP takes.
        """
        upkeep, each, (initial, makeup) = self.project.upkeep, self.per_design, self.wear_rates
        well_cost, good_wells = each(upkeep.makeup_well_cost), each(self.project.capital.good_wells)
        fixed = (self.lives.age - 1) * each(upkeep.ageing_cost) + initial * good_wells * well_cost
        return fixed, each(upkeep.makeup_well_upkeep) + makeup * well_cost

    def _ageing_charges(self) -> Iterator[tuple[str, Charge]]:
        """Yield, each with its kind, the upkeep of an older plant and of make-up wells, and new wells for worn ones."""
        upkeep, each, operating = self.project.upkeep, self.per_design, self.lives.operating
        if is_any(upkeep.ageing_cost):
            yield "om", ((self.lives.age - 1) * operating, each(upkeep.ageing_cost))
        if not self._is_steady and is_any(upkeep.makeup_well_upkeep):
            yield "om", (self._makeup_wells, each(upkeep.makeup_well_upkeep))
        if self.project.inputs.field.well_life is not None:
            (initial, makeup), well_cost = self.wear_rates, each(upkeep.makeup_well_cost)
            yield "makeup", (initial * operating, each(self.project.capital.good_wells) * well_cost)
            if not self._is_steady:
                yield "makeup", (makeup * self._makeup_wells, well_cost)

    @cached_property
    def charges(self) -> dict[str, list[Charge]]:
        """The running costs by kind, each a yearly quantity with its price."""
        upkeep, costs, each = self.project.upkeep, self.project.inputs.costs, self.per_design
        (fixed, per_mwh), well_cost = upkeep.om_rates, each(upkeep.makeup_well_cost)
        charges = {
            "om": [(self.lives.operating, each(fixed)), (self.energy, each(per_mwh))],
            "makeup": [(self.lives.operating, 0.0) if self._is_steady else (self.drilled, well_cost)],
            "overhaul": [(self.lives.due_every(each(costs.overhaul_interval)), each(upkeep.overhaul_cost))],
        }
        if self.project.heat:  # the wells and the staff work no less for a bypass, so it saves no O&M
            charges["om"].append((self.bypass_loss, each(per_mwh)))
        if self._redrilling is not None:
            charges["makeup"].append((self._redrilling, each(self.project.capital.good_wells) * well_cost))
        for kind, charge in self._ageing_charges():
            charges[kind].append(charge)
        for kind, cost in upkeep.flow_costs.items():
            if is_any(cost):
                charges.setdefault(kind, []).append((self.drawn_share, each(cost)))
        return charges

    @cached_property
    def renewals(self) -> list[Renewal]:
        """The large, recurring costs, each as its interval in years and its amount."""
        project, each = self.project, self.per_design
        renewals = [(each(project.inputs.costs.overhaul_interval), each(project.upkeep.overhaul_cost))]
        if (interval := project.inputs.field.redrill_years) is not None:
            renewals.append((each(interval), each(project.capital.good_wells * project.upkeep.makeup_well_cost)))
        return renewals

    def lcoe(self, terms: Terms) -> Array:
        """Return the levelised cost per MWh, for a caller that needs no other metric."""
        capex, closing_share = map(
            self.per_design, (self.project.capital.total, self.project.inputs.costs.decommissioning)
        )
        kinds = self.charges | charges_on_capital(terms, self.lives, capex)
        charges = [*(charge for kind in kinds.values() for charge in kind), (self.lives.closing, closing_share * capex)]
        return CashFlow(terms, np.asarray(capex), self.lives, self.energy, charges).lcoe
