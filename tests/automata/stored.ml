{
  sigma = ["<"; "a"; "b"; "é"];
  qs = [0; 1; 2; 3];
  q0 = 0;
  fs = [1];
  delta = [
    (0, Some "<", 1);
    (0, Some "a", 2);
    (0, Some "b", 1);
    (0, Some "é", 1);
    (1, Some "<", 3);
    (1, Some "a", 3);
    (1, Some "b", 3);
    (1, Some "é", 3);
    (2, Some "<", 1);
    (2, Some "a", 2);
    (2, Some "b", 1);
    (2, Some "é", 1);
    (3, Some "<", 3);
    (3, Some "a", 3);
    (3, Some "b", 3);
    (3, Some "é", 3);
  ];
}
