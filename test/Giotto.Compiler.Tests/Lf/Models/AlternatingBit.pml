chan sent = [0] of { bool, byte };
chan arrived = [0] of { bool, byte };
chan acked = [0] of { bool, byte };
chan returned = [0] of { bool, byte };

proctype Carry(chan source, target) {
  bool flag; byte data;
  do :: source ? flag, data; if :: true -> target ! flag, data :: true fi od
}

active proctype Send() {
  bool flag, ack; byte data;
  do
  :: sent ! flag, data
  :: returned ? ack, _ -> if :: ack == flag -> flag = !flag; data = (data + 1) % 4 :: else fi
  od
}

active proctype Receive() {
  bool flag, wanted; byte data, next;
  do
  :: arrived ? flag, data;
     if :: FAULTY || flag == wanted -> assert(data == next); next = (next + 1) % 4; wanted = !wanted :: else fi;
     acked ! flag, 0
  od
}

init { run Carry(sent, arrived); run Carry(acked, returned) }
