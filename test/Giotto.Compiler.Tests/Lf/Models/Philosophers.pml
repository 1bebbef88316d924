mtype = { lift, drop };
chan forks[4] = [0] of { mtype };

active [4] proctype Lie() { do :: forks[_pid] ? lift; forks[_pid] ? drop od }

proctype Eat(byte a, b) { do :: forks[a] ! lift; forks[b] ! lift; forks[b] ! drop; forks[a] ! drop od }

init { run Eat(FAULTY * 3, 3 - FAULTY * 3); run Eat(2, 3); run Eat(1, 2); run Eat(0, 1) }
