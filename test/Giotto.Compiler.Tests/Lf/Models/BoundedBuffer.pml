/* A rendezvous has no condition in Promela, so a guard that is off uses a channel that nobody else does. */
chan source[2] = [0] of { byte };
chan target[2] = [0] of { byte };

active proctype Hold() {
  byte slots[3], head, count;
end:
  do
  :: source[count < 3 + FAULTY] ? slots[(head + count) % 3] -> count++
  :: target[count > 0] ! slots[head] -> head = (head + 1) % 3; count--
  od
}

active proctype Produce() { byte n; do :: n < 6 -> source[1] ! n; n++ :: else -> break od }

active proctype Consume() { byte n, got; do :: n < 6 -> target[1] ? got; assert(got == n); n++ :: else -> break od }
