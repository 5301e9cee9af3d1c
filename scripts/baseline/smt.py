#!/usr/bin/env python3
"""Prints SMT-LIB that is satisfiable exactly if N jobs can push lpt-restart above RATIO on M machines.

    smt.py M N ALPHA BETA RATIO | z3 -in

The numbers are decimals or fractions. The tie rules are those of docs/reference/model.md.
"""
import sys
from fractions import Fraction
from itertools import count

m, n = int(sys.argv[1]), int(sys.argv[2])
given = [Fraction(text) for text in sys.argv[3:6]]
alpha, growth, ratio = (f"(/ {f.numerator}.0 {f.denominator}.0)" for f in (given[0], 1 + given[1], given[2]))
names = count()


def declare(sort, term=None):
    name = f"v{next(names)}"
    print(f"(declare-const {name} {sort})" + (f" (assert (= {name} {term}))" if term else ""))
    return name


def every(terms):
    return f"(and true {' '.join(terms)})"


def some(terms):
    return f"(or false {' '.join(terms)})"


def smaller(a, b):
    return f"({'<=' if a < b else '<'} {size[a]} {size[b]})"


def largest_pending(job):
    return every([pending[job]] + [f"(=> {pending[k]} {smaller(k, job)})" for k in range(n) if k != job])


def launch(machine, job, time, when):
    end[machine] = declare("Real", f"(ite {when} (+ {time} {size[job]}) {end[machine]})")
    holds[machine] = [declare("Bool", f"(ite {when} {str(k == job).lower()} {holds[machine][k]})") for k in range(n)]
    pending[job] = declare("Bool", f"(and {pending[job]} (not {when}))")


def earliest(machine):
    return every(f"({'<' if i < machine else '<='} {end[machine]} {end[i]})" for i in range(m) if i != machine)


def dispatch(released, until):
    ready = [declare("Bool", every([earliest(i)] + ([f"(<= {end[i]} {until})"] if until else []))) for i in range(m)]
    chosen = [declare("Bool", largest_pending(job)) for job in range(released)]
    for machine, time in enumerate(list(end)):
        for job in range(released):
            launch(machine, job, time, f"(and {ready[machine]} {chosen[job]})")


print("(set-logic QF_LRA)")
release, size = [declare("Real") for _ in range(n)], [declare("Real") for _ in range(n)]
end, holds, pending = ["0.0"] * m, [["false"] * n for _ in range(m)], ["false"] * n
for job in range(n):
    now = release[job]
    print(f"(assert (> {size[job]} 0.0)) (assert ({f'>= {now} {release[job - 1]}' if job else f'= {now} 0.0'}))")
    for _ in range(job - m):
        dispatch(job, now)
    pending[job] = "true"
    free = [declare("Bool", f"(and {earliest(i)} (<= {end[i]} {now}))") for i in range(m)]
    may_kill = declare("Bool", f"(and (not {some(free)}) {largest_pending(job)})")
    running = [declare("Bool", some(holds[i][k] for i in range(m))) for k in range(job)]
    takes = []
    for machine in range(m):
        kills = [
            declare("Bool", every([
                may_kill, holds[machine][k],
                *(f"(=> {running[other]} {smaller(k, other)})" for other in range(job) if other != k),
                f"(< (- (+ {now} {size[k]}) {end[machine]}) (* {alpha} {size[job]}))",
                f"(> {size[job]} (* {growth} {size[k]}))",
            ])) for k in range(job)
        ]
        pending[:job] = [declare("Bool", f"(or {pending[k]} {kills[k]})") for k in range(job)]
        takes.append(declare("Bool", some([free[machine], *kills])))
    for machine in range(m):
        launch(machine, job, now, takes[machine])
for _ in range(n - m):
    dispatch(n, None)

home = [[declare("Bool") for _ in range(min(m, job + 1))] for job in range(n)]
for job in range(n):
    print(f"(assert {some(home[job])})")
    for machine, chosen in enumerate(home[job]):
        later = " ".join(f"(ite {home[k][machine]} {size[k]} 0.0)" for k in range(job + 1, n))
        print(f"(assert (=> {chosen} (<= (+ {release[job]} {size[job]} {later}) 1.0)))")
print(f"(assert {some(f'(> {time} {ratio})' for time in end)})\n(check-sat)")
