mtype = { enter, leave };
chan door[2] = [0] of { mtype, bool };

active [4] proctype Visit() { do :: door[1] ! enter, _pid / 2; door[1] ! leave, _pid / 2 od }

active proctype Keep() {
  byte readers, writers;
  do
  :: if
     :: door[writers == 0] ? enter, false -> readers++
     :: door[writers == 0 && readers <= FAULTY] ? enter, true -> writers++
     :: door[1] ? leave, false -> readers--
     :: door[1] ? leave, true -> writers--
     fi;
     assert(writers == 0 || (writers == 1 && readers == 0))
  od
}
