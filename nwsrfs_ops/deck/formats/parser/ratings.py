"""The command DEF-RC: any number of ratings, up to END."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ....cards.card import Card, CardStack
from ....cards.keywords.words import words_of
from ....core.limits import MOST_FAULTY_DEFINITIONS
from ....core.messages import Message, has_errors, shown
from ....operations.ratings.cards import ACTION, COMMAND, starts_rating
from ....operations.ratings.definition import RatingStore

_NEVER_IN_A_RATING = ("DEF-TS", "SEGDEF", "RESEGDEF", "STOP", COMMAND)


def starts_ratings(card: Card) -> bool:
    """Whether this is DEF-RC, or the first card of a rating: PUNCHRC writes no command."""
    if _command(card) == COMMAND:
        return True
    words = words_of(card) if card.text.lstrip()[:1] in ("I", "i") else []
    return len(words) > 2 and words[2].text.upper() in ACTION.choices and starts_rating(card)


def has_a_rating(stack: CardStack) -> bool:
    """Whether the DEF-RC that comes next has the first card of a rating."""
    return any(map(starts_rating, _take_block(CardStack("", stack.cards, stack.position))[0]))


def read_ratings(stack: CardStack, store: RatingStore, comments: Sequence[Card] = ()) -> list[Message]:
    """Define the ratings from the card that `starts_ratings` up to END. The messages are about the whole command."""
    from ....operations.ratings.faults import ERROR
    from ....operations.ratings.parsing import parse_rating

    first = stack.peek()
    assert first
    cards, end = _take_block(stack)
    following, messages = end or stack.peek() or stack.cards[-1], list[Message]()
    blanks = next((number for number, card in enumerate(cards) if not card.is_blank), len(cards))
    starts = [number for number, card in enumerate(cards) if number == blanks or starts_rating(card)]
    count, faulty, texts = blanks, 0, tuple(card.text for card in comments)
    for start, stop in pairwise([*starts, len(cards)]):
        spec, typed = parse_rating(cards[start:stop], cards[stop] if stop < len(cards) else following, count)
        definition = store.define(spec, typed, texts)
        count, faulty, texts = typed.cards_counted, faulty + (definition.rating is None), ()
        if faulty > MOST_FAULTY_DEFINITIONS:
            text = f"More than {MOST_FAULTY_DEFINITIONS:,} ratings are faulty, so the rest are not read."
            messages.append(Message("error", text, cards[start].at(), "Check that it is the right file."))
            break
    if end is None and _command(first) == COMMAND:
        legacy = (ERROR + "END-OF-FILE ENCOUNTERED, WITHOUT AN END CARD.",)
        fault = Message("error", f"The END of {COMMAND} is missing.", following.at(), "Add it after the last rating.")
        messages.append(replace(fault, legacy=legacy, routine="DEFRC"))
    return messages


def read_sound_ratings(stack: CardStack, store: RatingStore, comments: Sequence[Card]) -> list[Message]:
    """Like `read_ratings`, but a command with errors defines nothing. Returns those errors as warnings."""
    trial = RatingStore(calibration=store.calibration, definitions=store.definitions)
    faults = read_ratings(stack, trial, comments)
    added = trial.definitions[len(store.definitions) :]
    faults += (message for definition in added for message in definition.messages)
    if has_errors(faults):
        return [
            replace(fault, severity="warning", text=f"{fault.text} So this DEF-RC is passed over.", legacy=())
            for fault in shown(faults)
            if fault.severity == "error"
        ]
    for definition in added:
        store.add(definition)
    return []


def has_faulty_ratings(cards: list[Card]) -> bool:
    """Whether a DEF-RC among FCINIT's commands has errors."""
    stack, store = CardStack("", cards), RatingStore(calibration=False)
    while card := stack.peek():
        if not (starts_ratings(card) and has_a_rating(stack)):
            stack.take()
        elif read_sound_ratings(stack, store, ()):
            return True
    return False


def _take_block(stack: CardStack) -> tuple[list[Card], Card | None]:
    """The cards between DEF-RC and END, and that END if it is there."""
    cards: list[Card] = []
    if (first := stack.peek()) and _command(first) == COMMAND:
        stack.take()
    while (card := stack.peek()) and _command(card) not in _NEVER_IN_A_RATING:
        stack.take()
        if [word.text.upper() for word in words_of(card)[:1]] == ["END"]:
            return cards, card
        cards.append(card)
    return cards, None


def without_ratings(cards: list[Card]) -> Iterator[Card]:
    stack = CardStack("", cards)
    while card := stack.peek():
        if starts_ratings(card):
            _take_block(stack)
        else:
            stack.take()
            yield card


def closing_comments(cards: list[Card]) -> list[Card]:
    """Remove from `cards` the comments with which they end, and return these."""
    start = len(cards)
    while start and cards[start - 1].is_comment:
        start -= 1
    comments, cards[start:] = cards[start:], []
    return comments


def _command(card: Card) -> str:
    """The card's only word, but for NOPRINT or a comment."""
    words = card.text[:72].upper().partition("$")[0].split()
    return words[0].removeprefix("@") if words and words[1:] in ([], ["NOPRINT"]) else ""
