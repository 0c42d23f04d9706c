"""Problems of the sample marks folder."""

from rfcourse.homework.authoring import Decibels, Draft, Explain, Real, problem


@problem("pad", "A pad")
def pad(q: Draft) -> None:
    loss_db = q.between("loss_db", 1, 30, step=0.01)
    q.give(loss_db=loss_db)
    q.prompt("Find the transmission of a <<loss_db:dB>> pad, and its loss there and back.")
    q.answer(Real(), 10 ** (-loss_db / 20), part="s21", weight=2)
    q.slip("power-for-amplitude", 10 ** (-loss_db / 10))
    q.answer(Decibels(), 2 * loss_db, part="twice")


@problem("why", "An explanation")
def why(q: Draft) -> None:
    q.prompt("Why does a pad improve a match?")
    q.answer(Explain(), "The reflection crosses it twice.")
