"""Warnings about what a plan's figures rest on."""

from collections.abc import Iterator, Sequence

import numpy as np

from planner.audiences.posts import PostPools
from planner.campaign.defaults import better_objective, creator_sheet
from planner.campaign.ground_set import Users
from planner.campaign.instance import Instance
from planner.campaign.scores import Measurement
from planner.core.arrays import Ints
from planner.core.phrases import count, listing
from planner.core.record import Notice, Overlap, OverlapSource, SeedRecord

HIGH_CHANCE = 0.5
MUCH = 0.25  # of the result


def about_data(instance: Instance) -> Iterator[Notice]:
    source = instance.dataset.source
    if source.invented:
        yield Notice(kind="invented", text="This is the demo: its users and prices are invented.")
    for warning in dict.fromkeys(reading.reversal_warning for reading in source.edges):
        if warning:
            yield Notice(kind="reversed", text=warning)
    if not instance.options.spec.figure and (better := better_objective(instance.dataset)):
        ties = (
            "The ties come from a log of posts, which measures what this objective has to assume"
            if source.posts
            else "The follower lists are only a sample of these creators' audiences, so this "
            "objective undercounts the big accounts"
        )
        yield Notice(kind="objective", text=f"{ties}. Plan with --objective {better} instead.")
    sheet = None if instance.options.spec.figure else creator_sheet(instance.dataset)
    if sheet is not None:
        absent = sheet.join(instance.dataset.users, "key", "anti", maintain_order="left")
        if handles := absent["handle"].unique(maintain_order=True).to_list():
            yield Notice(
                kind="objective",
                text=f"This objective can't hire {listing(handles)}, on the sheet but with no "
                "ties. To weigh them too, use --objective followers, reach or engagement.",
            )
    blanks = instance.dataset.users["value"].null_count()
    if instance.evidence.in_money and instance.options.value is None and blanks:
        yield Notice(
            kind="unvalued",
            text=f"{blanks:,} of {source.users:,} users have no value on the rate card, so "
            "reaching them counts for nothing. Give them one with --value.",
        )


def about_chances(instance: Instance, measured: Measurement) -> Iterator[Notice]:
    """An export of a few accounts' followers shows each following one or two, and heeding them."""
    options, network = instance.options, instance.evidence.network
    if "strength" not in options.spec.flags or network.weights_are_chances:
        return
    values = measured.objective.value_by_root(np.array(measured.users, np.int64))
    sure = network.highest_chances(options.strength) >= HIGH_CHANCE
    if values[sure].sum() > MUCH * values.sum():
        yield Notice(
            kind="chances",
            text=f"{values[sure].sum() / values.sum():.0%} of the result is people who are assumed "
            "to be won over by one account at least half the time, as happens when the data shows "
            "few ties into them. Real chances are far lower; try a lower --strength.",
        )


def about_figures(
    instance: Instance, users: Users, seeds: Sequence[SeedRecord], overlap: Overlap | None
) -> Iterator[Notice]:
    figure, evidence = instance.options.spec.figure, instance.evidence
    if not (figure and overlap and evidence.creators):
        return
    if overlap.unknown:
        yield Notice(kind="overlap", text=_unknown_overlap(instance, overlap, len(seeds)))
    learned = evidence.learned if overlap.source == OverlapSource.POSTS else None
    if learned:
        yield from _about_posts(instance, learned)
    from_sheet = [
        (s.user, s.profile) for s in seeds if s.profile and not (learned and s.profile.posts)
    ]
    if guessed := [user for user, profile in from_sheet if figure in profile.estimated]:
        yield Notice(
            kind="figures",
            text=f"The sheet lacks the {figure} of {listing(guessed)}, so that figure is an "
            "estimate from its others. Ask for the real one before you spend.",
        )
    unfitted = [user for user in users if evidence.fit.guessed[user]]
    if unfitted:
        yield Notice(
            kind="figures",
            text=f"The --fit share is blank for {_handles(instance, unfitted)}, so it is an "
            "estimate: the median of the other creators'.",
        )
    unknown = instance.hireable & np.isnan(evidence.pools(figure).figures(figure))
    if unknown.any() and not instance.dataset.source.prices_estimated:
        bring = "their posts to the log, or their engagement" if learned else "their figures"
        yield Notice(
            kind="figures",
            text=f"Nothing is known of the {figure} of "
            f"{_handles(instance, np.flatnonzero(unknown))}, so hiring them counts for nothing. "
            f"Add {bring} to the sheet.",
        )


def _about_posts(instance: Instance, learned: PostPools) -> Iterator[Notice]:
    if not learned.tells_luck_from_merit:
        yield Notice(
            kind="posts",
            text="No author has two posts in the log, so nothing tells luck from merit; half of "
            "the difference between authors is taken for luck. Bring more posts of each.",
        )
    unposted = ~learned.known[learned.creators.owners] & (instance.figures > 0)
    if len(users := np.flatnonzero(unposted & instance.hireable)):
        scale = f", times {learned.sheet_scale:.2g} to match the log as other creators' do"
        yield Notice(
            kind="posts",
            text=f"The log has no posts by {_handles(instance, users)}, so the plan goes by the "
            f"sheet's engagement figures for them{scale * (learned.sheet_scale != 1)}.",
        )


def _unknown_overlap(instance: Instance, overlap: Overlap, hires: int) -> str:
    has_lists = bool(instance.dataset.source.ties) and not instance.dataset.log
    if overlap.source != OverlapSource.NONE:
        lack = (
            "no posts" if overlap.source == OverlapSource.POSTS else "no list, or too short a one"
        )
        return (
            f"Overlap is unknown for {overlap.unknown:,} of the {count(hires, 'hire')} ({lack}), "
            "so their audiences count in full and the total may be too high."
        )
    why = "The follower lists are too short to show overlap" if has_lists else "No overlap is known"
    return (
        f"{why}, so the total is a ceiling: someone in two hires' audiences counts twice. Bring "
        f"{'longer' if has_lists else 'follower'} lists, or give --market-size."
    )


def _handles(instance: Instance, users: list[int] | Ints) -> str:
    return listing(
        instance.ground.table["handle"].gather(users).unique(maintain_order=True).to_list()
    )
