//! Loops that make 20 million objects, each of which holds itself.

use crate::measure::{Scratch, in_turn, peak_mib, terp, verdict};

const LOOPS: [(&str, &str); 4] = [
    (
        "let-rec.mc",
        "def loop = fun n -> if n = 0 then 0 else
           let rec ring = (let k = n in fun x -> ring k) in loop (n - 1);;
         loop 20000000",
    ),
    (
        "rube06.ru",
        "class A < Object
           def tie() self.me = (self) end
           def loop(n) if n.to_s().match(/0/) then 0 else (new A).tie(); self.loop(n.-(1)) end end
         end
         (new A).loop(20000000)",
    ),
    (
        "rube08.ru",
        "class
           def tie() @me = self end
           def loop(n) if n.equal?(0) then 0 else self.class_of().new().tie(); self.loop(n.-(1)) end end
         end.new().loop(20000000)",
    ),
    (
        "ring.scm",
        "(let loop ((n 20000000))
           (if (= n 0) 0 (let ((ring (list n))) (set-cdr! ring ring) (loop (- n 1)))))",
    ),
];

pub fn garbage() {
    let scratch = Scratch::new();
    for (name, program) in LOOPS {
        let file = scratch.file(name, program);
        let [cost] = in_turn(1, [terp(&["run"], &file)]);
        assert_eq!(cost.output, "0\n", "{name}");
        let peak = peak_mib(&terp(&["run"], &file));
        println!("{name:12} peaks at {peak:.0} MiB{}", verdict(peak < 64.0));
    }
}
