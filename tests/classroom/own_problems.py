"""Problems for the tests of marking."""

from rfcourse.homework.authoring import Decibels, Draft, Explain, Function, Real, problem


@problem("pad", "A pad", private=True)
def pad(q: Draft) -> None:
    loss_db = q.between("loss_db", 1, 30, step=0.01)
    q.give(loss_db=loss_db)
    q.prompt(r"Find $|S_{21}|$ of a matched <<loss_db:dB>> pad, and its loss there and back.")
    q.answer(Real(), part="s21", weight=2)
    q.answer(Decibels(), part="twice")
    ### BEGIN SOLUTION
    q.answer(Real(), 10 ** (-loss_db / 20), part="s21", weight=2)
    q.slip("power-for-amplitude", 10 ** (-loss_db / 10))
    q.answer(Decibels(), 2 * loss_db, part="twice")
    q.step("The secret is 20 log.")
    ### END SOLUTION


@problem("swr", "A function")
def swr(q: Draft) -> None:
    q.prompt(r"Write `swr(size)`, which is $\dfrac{V_\mathrm{max}}{V_\mathrm{min}}$.")
    q.answer(Function([0, 0.2, 0.5]), lambda size: (1 + size) / (1 - size))
    q.slip("reciprocal", lambda size: (1 - size) / (1 + size))
    q.hint("The waves add, and then they cancel.")
    q.step("It is `(1 + size) / (1 - size)`.")


@problem("why", "An explanation")
def why(q: Draft) -> None:
    q.prompt("Why does a pad improve a match?")
    q.answer(Explain(), "The reflection crosses it twice.")
