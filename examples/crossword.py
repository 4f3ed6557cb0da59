"""Writes a soft crossword as a WCSP file, and shows a solver's answer as a grid.

    python examples/crossword.py /usr/share/dict/american-english 4x5 > puzzle.wcsp
    clausefolio solve puzzle.wcsp | python examples/crossword.py --show 4x5

A common word costs nothing, a proper noun its length, and nothing else may be written
(Lecoutre, Paris, Roussel and Tabary 2012). A grid is ROWSxCOLUMNS, or its rows joined by slashes
with a dot for a white square and # for a black one: '#.../..../..../...#'.
"""

import argparse
import re
import sys
import unicodedata
from string import ascii_lowercase

from cpmodel.errors import InputError
from cpmodel.formats.source import read_text


def grid(text: str) -> list[str]:
    if size := re.fullmatch(r"([1-9][0-9]?)x([1-9][0-9]?)", text):
        return ["." * int(size[2])] * int(size[1])
    rows = text.split("/")
    if set(text) - set(".#/") or len(set(map(len, rows))) > 1 or "." not in text:
        raise argparse.ArgumentTypeError("give ROWSxCOLUMNS, or equal rows such as '#../.../..#'")
    return rows


def word_costs(text: str) -> dict[str, int]:
    """Accents are dropped. A word with an apostrophe or any other sign is left out."""
    costs: dict[str, int] = {}
    for word in unicodedata.normalize("NFD", text).split():
        word = "".join(letter for letter in word if not unicodedata.combining(letter))
        if word.isascii() and word.isalpha():
            cost = 0 if word.islower() else len(word)
            costs[word.lower()] = min(cost, costs.get(word.lower(), cost))
    return costs


def slots(rows: list[str]) -> list[list[int]]:
    """Each run of two or more white squares, which are numbered in reading order."""
    white = [(i, j) for i, row in enumerate(rows) for j, mark in enumerate(row) if mark == "."]
    number = {square: k for k, square in enumerate(white)}
    found = []
    for down, right in ((0, 1), (1, 0)):
        for i, j in white:
            run: list[int] = []
            while (square := (i + down * len(run), j + right * len(run))) in number:
                run.append(number[square])
            if len(run) > 1 and (i - down, j - right) not in number:
                found.append(run)
    return found


def wcsp(rows: list[str], costs: dict[str, int]) -> str:
    """The words of each length are written once, and reused by the other slots of that length."""
    scopes, squares = slots(rows), "".join(rows).count(".")
    top = 1 + sum(map(len, scopes))
    lines = [f"crossword {squares} 26 {len(scopes)} {top}", " ".join(["26"] * squares)]
    stored: list[int] = []
    for scope in scopes:
        length, head = len(scope), " ".join(map(str, [*scope, top]))
        if length in stored:
            lines.append(f"{length} {head} -{1 + stored.index(length)}")
            continue
        stored.append(length)
        words = [word for word in costs if len(word) == length]
        lines.append(f"-{length} {head} {len(words)}")
        lines += [" ".join(map(str, [*map(ascii_lowercase.index, w), costs[w]])) for w in words]
    return "\n".join(lines)


def filled(rows: list[str], answer: str) -> str:
    """The solver's `s` line and, if there is a solution, its cost and the grid."""
    lines = re.findall(r"^s .*", answer, re.MULTILINE)
    if solution := re.search(r'cost="(\d+)".*<values>(.*)</values>', answer):
        letters = [ascii_lowercase[int(value)].upper() for value in solution[2].split()]
        if len(letters) != "".join(rows).count("."):
            raise InputError("the answer is for another grid")
        lines.append(f"cost {solution[1]}")
        lines += [" ".join(letters.pop(0) if mark == "." else mark for mark in row) for row in rows]
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("words", nargs="?", help="a word list; capitals mark proper nouns")
    source.add_argument("--show", action="store_true", help="read an answer from standard input")
    parser.add_argument("grid", type=grid)
    arguments = parser.parse_args()
    try:
        if arguments.show:
            print(filled(arguments.grid, sys.stdin.read()))
        else:
            print(wcsp(arguments.grid, word_costs(read_text(arguments.words))))
    except InputError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
