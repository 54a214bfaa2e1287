"""What the page says about a list of cycles or paths, and the cells of its rows."""

from dataclasses import replace

from ..answers.conditions import chooses_records, has_parallel_records
from ..answers.examples import Route
from ..answers.lists import SIGN_WORDS
from ..answers.phrases import link
from ..answers.status import Status
from ..answers.totals import in_a_sentence, noun_of
from ..answers.wording import digits, question_summary
from ..session.list_page import BestPage, Page
from .answers import provenance
from .parts import Markup, badge, badges, joined

_MOST_SPELLED, _KEPT_AT_EACH_END = 64, 6  # Vertices. Thousands in each row would stall the browser.


def sentence(page: Page) -> str:
    listing = page.listing
    if not isinstance(page, BestPage):
        return in_a_sentence(page.counts, listing.question, listing.graph)
    status, noun, n = page.answer.status, noun_of(listing.question), page.total
    length, sort = listing.query.max_length, listing.sort
    bound = "" if length is None else f" up to length {length:,}"
    bound = f" of length {length:,}" if listing.query.min_length == length else bound
    order = f"{sort.extreme}{f' {sort.measure}' * (sort.by is not None)} first"
    found = f"{f'{n:,} ' * (n > 1)}{noun}{'s' * (n != 1)}{bound}"
    if status.is_running:
        return f"Searching for {noun}s{bound}, {order}…"
    if not status.is_finished:
        if not n:
            return f"No {noun}{bound} was found so far."
        return f"The best {found} so far, {order}. There may be better."
    if page.is_whole and n < 2:
        return f"The only {found}." if n else f"There are no such {found}."
    return f"{'All' if page.is_whole else 'The first'} {found}, {order}."


def headline(page: Page, status: Status) -> Markup:
    is_in_doubt = bool(page.answer.instance.opened.graph.doubts)
    running = "Searching" if isinstance(page, BestPage) else "Counting"
    marks = badges(status, "" if is_in_doubt else "Exact", running)
    question = replace(
        page.listing.question, skip_unsigned=page.listing.query.skip_unsigned or None
    )
    asked = question_summary(question, page.listing.graph.directed)
    about = f"{asked}, {provenance(page.answer)}."
    return joined(badge("In doubt") if is_in_doubt else "", marks, f"{about} {status.sentence}")


def remarks(page: Page) -> list[str]:
    asked, is_sorted = page.answer.question, isinstance(page, BestPage)
    has_choices = chooses_records(asked) and has_parallel_records(page.listing.graph)
    weight = page.listing.query.weight
    applying = {
        "Longer ones are not counted yet, and so not listed.": not (is_sorted or page.is_whole),
        f"The weight is the product of {weight} along it, and not the sum.": weight is not None,
        "Each is listed once, in one direction.": asked.oriented,
        "Stop shows the best so far.": is_sorted and page.answer.status.is_running,
        "Each comes once, however many choices of records qualify.": (
            has_choices and is_sorted and not asked.distinct and page.total > 0
        ),
    }
    return [remark for remark, applies in applying.items() if applies]


def columns(page: Page) -> dict[str, list[str]]:
    entries = page.entries
    cells = {
        "no.": [f"{page.start + i + 1:,}" for i in range(len(entries))],
        "score": [digits(e.score) for e in entries if e.score is not None],
        "length": [digits(e.rows.length) for e in entries],
        "sign": [SIGN_WORDS[e.sign] for e in entries if e.sign is not None],
        "weight": [digits(e.weight) for e in entries if e.weight is not None],
        "vertices": [link(page.has_arrows).join(_abridged(e.route)) for e in entries],
    }
    return {title: own for title, own in cells.items() if own}


def _abridged(route: Route) -> Route:
    """The downloads have the whole of a long one."""
    if len(route) <= _MOST_SPELLED:
        return route
    kept = _KEPT_AT_EACH_END
    return [*route[:kept], f"… {len(route) - 2 * kept:,} more …", *route[-kept:]]
