/* Table.lf in Promela. */
#define SEATS 12
mtype = { take, put };
chan forks[SEATS] = [0] of { mtype };

proctype Lie(chan fork) { do :: fork ? take; fork ? put od }

proctype Eat(chan low, high) { do :: low ! take; high ! take; low ! put; high ! put od }

init {
  byte seat;
  atomic {
    do :: seat < SEATS -> run Lie(forks[seat]); seat++ :: else -> break od;
    run Eat(forks[0], forks[SEATS - 1]);
    do :: seat > 1 -> seat--; run Eat(forks[seat - 1], forks[seat]) :: else -> break od
  }
}
