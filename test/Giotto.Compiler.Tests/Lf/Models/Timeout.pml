mtype = { ask, reply, alarm };
chan line = [0] of { mtype };

active proctype Serve() { end: do :: line ? ask; skip; line ! reply od }

proctype Alarm() { skip; end: line ! alarm }

init {
  byte round;
  do
  :: round < 2 ->
     line ! ask; run Alarm();
     if :: line ? reply -> line ? alarm :: line ? alarm -> if :: !FAULTY -> line ? reply :: else fi fi;
     round++
  :: else -> break
  od
}
