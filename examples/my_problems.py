"""An instructor's own problems. Students get this file without its solution blocks."""

from rfcourse.homework.authoring import Decibels, Draft, Explain, problem


@problem("padded-load", "A load behind a pad", private=True)
def padded_load(q: Draft) -> None:
    pad_db = q.between("pad_db", 1, 12, step=0.1)
    load_db = q.between("load_db", 2, 20, step=0.1)
    q.give(pad_db=pad_db, load_db=load_db)
    q.prompt("""
        A load with a return loss of <<load_db:dB>> sits behind a matched <<pad_db:dB>> pad.
        Find the return loss at the input of the pad.
    """)
    q.answer(Decibels())
    ### BEGIN SOLUTION
    q.answer(Decibels(), load_db + 2 * pad_db)
    q.slip("one-way", load_db + pad_db, "This counts the pad once. How often is it crossed?")
    q.slip("loss-sign", -load_db - 2 * pad_db)
    ### END SOLUTION


@problem("price-of-a-pad", "The price of a pad", private=True)
def price_of_a_pad(q: Draft) -> None:
    q.prompt("A pad improves any match. Why not put one in front of every receiver?")
    q.answer(Explain())
    ### BEGIN SOLUTION
    q.answer(Explain(), "It absorbs signal too, and adds its loss to the noise figure.")
    ### END SOLUTION
