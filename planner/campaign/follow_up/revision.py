"""Plan again from an edited hand-off sheet, under the plan's own options."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from planner.campaign.analysis.write_up import WriteUp
from planner.campaign.evidence import evidence_for
from planner.campaign.follow_up.replies import Reply, replies_in
from planner.campaign.ground_set import Elements, GroundSet
from planner.campaign.instance import Instance
from planner.campaign.models.model import Model
from planner.campaign.planning import at_work, best_search
from planner.campaign.replanning import Replanner
from planner.campaign.search import Search
from planner.core import money
from planner.core.dataset import Dataset
from planner.core.errors import InputError
from planner.core.options import PlanOptions
from planner.core.phrases import listing
from planner.core.record import Hire, PlanRecord
from planner.core.record.campaign import SIGNED, Change, Quote, Reason, Revision, SheetRow
from planner.core.workers import Workers
from planner.ingest.rates.handoff import HandOff

LOYALTY = 0.01  # of the result, given up to keep those whom someone has already written to
MOST_TRIED = 30  # former hires, one by one
STEPS = 300_000  # of local search, for each try


class Reviser:
    def __init__(self, plan: PlanRecord, sheet: HandOff, dataset: Dataset) -> None:
        assert plan.id is not None
        sheet.check_plan(plan.id)
        self._plan, self._sheet, self._id = plan, sheet, plan.id
        self._ground = ground = evidence_for(dataset, plan.options).ground
        self._replies, seen = replies_in(sheet, plan, dataset), set[str]()
        for each in self._replies:
            if each.key in seen:
                raise InputError(
                    f"{each.row.where} is a second row for {each.row.user}; keep one, with all "
                    "their offers in it, like reel + story."
                )
            seen.add(each.key)
            if each.row.status and each.row.is_declined and not each.seed:
                ground.find([each.row.user], each.row.where, every_offer=True)
        self._is_unpriced = dataset.source.prices_estimated
        self._live = [each for each in self._replies if not each.row.is_declined]

    @cached_property
    def quotes(self) -> tuple[Quote, ...]:
        found = [quote for each in self._live for quote in each.quotes(self._ground)]
        if found and self._is_unpriced:  # every estimate will change, but no agreed price may
            found = [q for each in self._live for q in each.quotes(self._ground, all_signed=True)]
        return tuple(found)

    def revised(
        self,
        dataset: Dataset,
        budget: Decimal | None,
        workers: Workers,
        *,
        insights: bool,
        our_columns: Collection[str],
    ) -> PlanRecord:
        """`dataset` has the quotes in it. `our_columns` are those that a plan fills in."""
        options, signed, closed = self._options(dataset, budget)
        instance = self._checked(dataset, options)
        with at_work(instance, workers) as (model, background):
            found = self._loyal(instance, model, best_search(instance, model, workers))
            made = WriteUp(instance, model, found, background).plan(
                insights=insights, gives_strength=self._plan.gives_strength
            )
        before, bought = self._plan, {seed.user: {*seed.references} for seed in made.seeds}
        rebought = (s for s in before.seeds if bought.get(s.user) not in (None, {*s.references}))
        revision = Revision(
            revises=self._id,
            earlier=tuple(filter(None, before.lineage[:-1])),
            value_before=before.value,
            spend_before=before.spend,
            added=tuple(self._added(made)),
            dropped=tuple(self._dropped(made)),
            rebought=tuple(map(_hire, rebought)),
            quotes=self.quotes,
            signed=signed,
            closed=closed,
            columns=tuple(name for name in self._sheet.columns if name.lower() not in our_columns),
            rows=tuple(self._rows(made)),
        )
        return replace(made, revision=revision)

    def _options(
        self, dataset: Dataset, budget: Decimal | None
    ) -> tuple[PlanOptions, tuple[str, ...], tuple[str, ...]]:
        """With what it includes and excludes only because someone has signed."""
        ground, plan, old = self._ground, self._plan, self._plan.options
        was = plan.revision

        def people(users: Sequence[int]) -> set[int]:
            return {sibling for user in users for sibling in ground.siblings(user)}

        def named(users: Collection[int]) -> tuple[str, ...]:
            return tuple(map(ground.reference, sorted(users)))

        kept = [each.seed for each in self._live]
        gone = [seed.user for seed in plan.seeds if seed not in kept]
        gone += [each.row.user for each in self._replies if each.row.is_declined and not each.seed]
        include = [name for name in old.include if not (was and name in was.signed)]
        exclude = [name for name in old.exclude if not (was and name in was.closed)]
        exclude, signed, added = list(dict.fromkeys(exclude + gone)), set[int](), set[int]()
        barred = {
            name: ground.find([name], f"plan {self._id}", every_offer=True) for name in exclude
        }
        for each in self._live:
            own = set(each.elements(ground))
            planned = set(
                ground.find(each.seed.references, f"plan {self._id}") if each.seed else ()
            )
            lifted = [name for name, users in barred.items() if own.intersection(users)]
            if lifted and each.row.status != SIGNED:
                raise InputError(
                    f"{each.row.where}: {each.row.user} has declined or is excluded; mark the row "
                    "as signed to hire them after all, or else as declined."
                )
            exclude = [name for name in exclude if name not in lifted] + [*named(planned - own)]
            if each.row.status == SIGNED:
                signed |= own
            else:
                added |= own - planned
        out = set(ground.find(exclude, f"plan {self._id}", every_offer=True))
        required = set(ground.find(include, f"plan {self._id}")) - out - people([*signed]) | added
        closed = named(people([*signed]) - signed - out)
        options = replace(
            old,
            include=named(required) + named(signed),
            exclude=(*exclude, *closed),
            observed=None,
            refine=True,
            # A first quote leaves everyone else without a price.
            estimate_missing=old.estimate_missing
            or (plan.source.prices_estimated and not dataset.source.prices_estimated),
        )
        if budget is not None or old.target is None:
            options = replace(
                options, budget=plan.budget if budget is None else budget, target=None
            )
        return options, named(signed), closed

    def _checked(self, dataset: Dataset, options: PlanOptions) -> Instance:
        """What the sheet asks for is refused in its own terms, not in those of --include."""
        free = Instance(dataset, replace(options, include=()))
        required, file = free.ground.find(options.include, "the sheet"), self._sheet.sheet.file
        free.check_hires(required, f"the signed and added hires of {file}")
        instance, budget = Instance(dataset, options), options.budget
        if budget is not None and required:
            currency, spend = dataset.source.currency, instance.prices.total(required)
            if spend > budget:
                raise InputError(
                    f"The signed and added hires of {file} cost {money.show(spend, currency)}, "
                    f"over the budget of {money.show(budget, currency)}; raise it with --budget."
                )
            if not instance.can_keep_rules(budget):
                rules = listing([repr(rule.text) for rule in instance.clashing(budget)])
                raise InputError(
                    f"With the signed and added hires of {file}, no plan keeps {rules}; change "
                    "those rows or the --budget, or plan afresh under other rules."
                )
        return instance

    def _loyal(self, instance: Instance, model: Model, found: Search) -> Search:
        """Keep as many of the former hires as LOYALTY allows, the most valuable first."""
        seeds = sorted(self._live, key=lambda each: -each.seed.if_dropped if each.seed else 0)
        former = [each.elements(instance.ground) for each in seeds]
        former = [hire for hire in former if instance.hireable[list(hire)].all()]
        best, everyone = found.refined, tuple(user for hire in former for user in hire)
        if set(everyone) <= set(best):
            return found
        replanner = Replanner(instance, found.chosen_on, found.budget, [best, everyone])
        units = instance.prices.in_units(found.budget)
        needed = instance.result(replanner.value, best) - LOYALTY * replanner.value(best)

        def keeping(users: Elements, start: Elements) -> Elements | None:
            if replanner.cost(tuple({*users, *instance.required})) > units:
                return None
            plan = replanner.best(units, [start], kept=users, steps=STEPS)
            return plan if plan and instance.result(replanner.value, plan) >= needed else None

        if not (chosen := keeping(everyone, everyone)):
            chosen = best
            for hire in [hire for hire in former if not set(hire) <= set(best)][:MOST_TRIED]:
                kept = tuple(user for user in everyone if user in chosen or user in hire)
                chosen = keeping(kept, chosen) or chosen
        measured = model.measure(chosen, [found.edl, *found.baselines])
        result = instance.result(measured.scores, chosen)
        if (target := instance.options.target) and found.result >= target > result:
            return found
        return replace(found, refined=chosen, measured=measured, result=result)

    def _added(self, made: PlanRecord) -> Iterator[Change]:
        before = {seed.user for seed in self._plan.seeds}
        for seed in (seed for seed in made.seeds if seed.user not in before):
            yield Change(
                hire=_hire(seed), reason=Reason.ASKED_FOR if seed.included else Reason.STEPS_IN
            )

    def _dropped(self, made: PlanRecord) -> Iterator[Change]:
        now, repriced = ({each.user for each in hires} for hires in (made.seeds, self.quotes))
        rows = {each.seed.user: each.row for each in self._replies if each.seed}
        for seed in (seed for seed in self._plan.seeds if seed.user not in now):
            reason = Reason.REPRICED if seed.user in repriced else Reason.OUTDONE
            if seed.estimated and self.quotes and seed.user not in repriced:
                reason = Reason.REESTIMATED
            if seed.user not in rows or rows[seed.user].is_declined:
                reason = Reason.DECLINED if seed.user in rows else Reason.DELETED
            yield Change(hire=_hire(seed), reason=reason)

    def _rows(self, made: PlanRecord) -> Iterator[SheetRow]:
        hired = {seed.user for seed in made.seeds}
        for each in self._replies:
            if each.row.is_declined:
                yield SheetRow(user=each.row.user, cells=each.row.cells, is_declined=True)
            elif (user := _handle(each, self._ground)) in hired:
                yield SheetRow(user=user, cells=each.row.cells, is_declined=False)


def _handle(reply: Reply, ground: GroundSet) -> str:
    return ground.handle(reply.elements(ground)[0])


def _hire(seed: Hire) -> Hire:
    return Hire(
        user=seed.user, name=seed.name, cost=seed.cost, estimated=seed.estimated, offers=seed.offers
    )
