"""Whom a file's path names. First names, dates and what many paths share only look like ids."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ._marking import PRACTICE, Marked
from ._path_labels import Origin, Phrase, days, origin, phrases
from ._roster import Roster, match_key, name_words, squash

# A number that reads as a day this near to the notebooks' own is taken for a date.
_NEAR_DAYS = 200


class Naming(NamedTuple):
    """The student in a path. Unless it `is_sure`, the path may mean something else by the word."""

    id: str = ""
    is_sure: bool = False


def _shape(id: str) -> str:
    """Return the pattern of an id such as s1024, or nothing for one with under three digits."""
    shape, digits = re.subn(r"\d", "0", id.casefold())
    return shape if digits >= 3 else ""


class Senders:
    """Finds senders. Without a roster, the ids that sign the batch stand in for one."""

    def __init__(self, files: list[Marked], roster: Roster) -> None:
        self._roster = roster
        signed = {file.signed for file in files} - {"", PRACTICE}
        self._signed = {match_key(id): id for id in sorted(signed)}
        self._shapes = {_shape(id) for id in signed} - {""}
        self._days = {file.time.date() for file in files if file.parts}
        self._teams: defaultdict[str, set[str]] = defaultdict(set)
        for person in roster.people:
            for team in person.teams:
                self._teams[team].add(person.id)
        self._sent = Counter(map(self.signer, files))
        self._users: defaultdict[tuple[str, bool], Counter[str]] = defaultdict(Counter)
        for file in files:
            marks = {(p.text, p.is_whole) for name in file.path.split("/") for p in phrases(name)}
            for text, is_whole in marks | {(origin(file.path).number, True)}:
                self._users[text.casefold(), is_whole][self.signer(file)] += 1

    def _known(self, word: str) -> str:
        if self._roster.people:
            return person.id if (person := self._roster.find(word)) else ""
        return self._signed.get(match_key(word), "")

    def signer(self, file: Marked) -> str:
        """Return the student whose id signs a file, if any does."""
        return "" if file.signed in ("", PRACTICE) else self._known(file.signed) or file.signed

    def team(self, file: Marked) -> set[str]:
        """Return the members of the Moodle team that a file came from, if it came from one."""
        source = origin(file.path)
        if not source.is_moodle:
            return set()
        person = self._roster.find(source.number)
        if person and name_words(source.words[0]) <= person.names:
            return set()
        return self._teams.get(squash(source.words[0]), set())

    def named(self, file: Marked) -> Naming:
        """Return the student whom a file's path names."""
        source = origin(file.path)
        if self.team(file):
            return Naming()
        is_course = source.number.startswith("canvas") and self._is_shared(source.number, True, "")
        if source.label and not is_course:
            return self._named_by_platform(source)
        signer, unsure = self.signer(file), Naming()
        for name in file.path.split("/"):
            found = list(self._mentions(name, signer))
            if sure := [naming for naming in found if naming.is_sure]:
                return Naming(signer, True) if Naming(signer, True) in sure else sure[0]
            unsure = unsure if unsure.id or not found else found[0]
        return unsure

    def _named_by_platform(self, source: Origin) -> Naming:
        if source.number and (person := self._roster.find(source.number)):
            # Under another name, Moodle's number may be a team's. Zips garble all but ASCII.
            name = source.words[0]
            is_theirs = not (person.names and name.isascii()) or name_words(name) & person.names
            return Naming(person.id, bool(is_theirs) or not source.is_moodle)
        found = [id for word in source.words if (id := self._known(word))]
        found += [word.casefold() for word in source.words if self._has_shape(word)]
        return Naming(found[0], True) if found else Naming()

    def _has_shape(self, word: str) -> bool:
        """Without a roster, a word that is formed like the ids may be one. A year is not."""
        is_year = re.fullmatch(r"20\d\d", word)
        return not self._roster.people and _shape(word) in self._shapes and not is_year

    def _is_shared(self, text: str, is_whole: bool, id: str) -> bool:
        """Say whether a word is in the paths of several other students' own work."""
        users = self._users[text.casefold(), is_whole]
        others = users.keys() - {"", id}
        return len(others) > 1 and any(users[other] == self._sent[other] for other in others)

    def _mentions(self, name: str, signer: str) -> Iterator[Naming]:
        for phrase in phrases(name):
            known = self._known(phrase.text)
            id = known or (phrase.text.casefold() if self._has_shape(phrase.text) else "")
            if not id or self._is_shared(phrase.text, phrase.is_whole, id):
                continue
            if id == signer:
                yield Naming(id, True)
            elif phrase.text.isalpha():
                yield from self._by_word(phrase, id, signer)
            elif known and phrase.is_whole:
                yield Naming(id, True)
            elif known:
                yield Naming(id, not (phrase.is_code or self._is_recent(phrase.text)))
            elif not (phrase.is_code or self._is_recent(phrase.text)):
                yield Naming(id, not days(phrase.text))

    def _is_recent(self, word: str) -> bool:
        if len(word) == 4:
            return any(word == str(day.year) for day in self._days)
        return any(abs((a - b).days) <= _NEAR_DAYS for a in days(word) for b in self._days)

    def _by_word(self, phrase: Phrase, id: str, signer: str) -> Iterator[Naming]:
        """An id of letters alone, such as ali, may as well be a part of somebody else's name."""
        person = self._roster.find(signer)
        names = person.names if person else set()
        neighbors = [word for word in phrase.neighbors if not self._is_in_most_paths(word)]
        own, words = squash(phrase.text), [squash(word) for word in neighbors]
        if any(word in names or (len(word) > 2 and word in signer) for word in words):
            return
        if not words:
            yield Naming(id, not (phrase.text.istitle() or own in names))
        elif (named := self._roster.find(id)) and named.names.issuperset([own, *words]):
            yield Naming(id, True)
        elif own not in names and not (phrase.text.istitle() and any(map(str.istitle, neighbors))):
            yield Naming(id, False)

    def _is_in_most_paths(self, word: str) -> bool:
        """The assignment's name is, and a surname is not."""
        users = {id for whole in (True, False) for id in self._users[word.casefold(), whole]}
        return len(users - {""}) > max(1, len(self._sent) / 2)
