(* Binary numerals that 3 divides. A state is the remainder so far. *)
let multiples_of_three = {
  sigma = ['0'; '1'];
  qs = [0; 1; 2];
  q0 = 0;
  fs = [0];
  delta = [
    (0, Some '0', 0); (0, Some '1', 1);
    (1, Some '0', 2); (1, Some '1', 0);
    (2, Some '0', 1); (2, Some '1', 2);
  ];
}
