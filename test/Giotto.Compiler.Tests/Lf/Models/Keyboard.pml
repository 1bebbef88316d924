chan interrupt = [0] of { bit };

active proctype Hardware() { end: do :: interrupt ! 1 od }

active proctype Handle() {
  bool down[4]; byte code;
  do
  :: interrupt ? _;
     select (code : 0 .. 3);
     if :: code = code + 128 :: skip fi;
     if :: FAULTY -> down[code] = true :: else -> down[code % 128] = code < 128 fi
  od
}
