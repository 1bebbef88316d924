chan links[6] = [0] of { byte };

active [3] proctype Node() {
  byte id, next = (_pid + 1) % 3 + 3 * (1 - FAULTY);
  links[next] ! _pid;
end:
  do :: links[_pid] ? id -> if :: id > _pid -> links[next] ! id :: id == _pid -> assert(_pid == 2) :: else fi od
}

active [3] proctype Relay() {
  byte id;
end:
  do :: links[_pid] ? id -> links[_pid - 3] ! id od
}
