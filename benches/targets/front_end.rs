//! Starting, parsing, and how costs grow with the input.

use std::path::Path;

use terp::rube::{Dialect, parse_program};

use crate::measure::{Cost, Scratch, best, command, terp, timed, verdict};

/// A program of any number of definitions, in which `#` stands for each one's number.
struct Sample {
    file: &'static str,
    before: &'static str,
    definition: &'static str,
    broken: &'static str,
    after: &'static str,
}

const MICROCAML: Sample = Sample {
    file: "a.mc",
    before: "",
    definition: "def fact# = fun n -> if n <= 1 then 1 else n * fact# (n - 1);;\n",
    broken: "def fact# = fun n -> if n <= 1 then 1 else n * fact# (n - 1;;\n",
    after: "",
};
const RUBE06: Sample = Sample {
    file: "a06.ru",
    before: "",
    definition: "class C# < Object def m(n) if n.to_s().match(/0/) then 1 else self.m(n.-(1)) end end end\n",
    broken: "class C# < Object def m(n) if n.to_s().match(/0/) 1 else self.m(n.-(1)) end end end\n",
    after: "1",
};
const RUBE08: Sample = Sample {
    file: "a08.ru",
    before: "class\n",
    definition: "  def fact#(n) if n.lt?(1) then 1 else n.*(self.fact#(n.-(1))) end end\n",
    broken: "  def fact#(n) if n.lt?(1) then 1 else n * self.fact#(n.-(1)) end end\n",
    after: "end; 1",
};
const SCHEME: Sample = Sample {
    file: "a.scm",
    before: "",
    definition: "(define (fact# n) (if (<= n 1) 1 (* n (fact# (- n 1)))))\n",
    broken: "(define (fact# n) (if (<= n 1) 1 (* n (fact# (- n 1))))\n",
    after: "",
};
const SAMPLES: [Sample; 4] = [MICROCAML, RUBE06, RUBE08, SCHEME];

impl Sample {
    fn text(&self, line: &str, count: usize) -> String {
        let lines: String = (0..count).map(|index| line.replace('#', &index.to_string())).collect();
        [self.before, &lines, self.after].concat()
    }
}

pub fn startup() {
    let ours = terp(&["run", "--lang", "microcaml", "-e"], Path::new("1 + 1"));
    let [ours, lua] = best(300, [ours, command("lua5.4", &["-e", "print(1 + 1)"])]);
    assert_eq!(ours.output, lua.output);
    let ratio = ours.seconds / lua.seconds;
    println!("a one-line program, over lua5.4: {ratio:.2}{}", verdict(ratio <= 2.0));
}

pub fn parsing() {
    const COUNT: usize = 60_000;
    let speed = |text: &str, seconds: f64| text.len() as f64 / 1e6 / seconds;
    let report = |name: &str, speed: f64| {
        println!("parsing {name}: {speed:.0} MB/s{}", verdict(speed >= 20.0))
    };

    let text = MICROCAML
        .text("let rec fact# = fun n -> if n <= 1 then 1 else n * fact# (n - 1) in\n", COUNT)
        + "1";
    report("microcaml", speed(&text, timed(|| text.parse::<terp::microcaml::Expr>().unwrap())));
    for (name, sample, dialect) in
        [("rube06", RUBE06, Dialect::Rube06), ("rube08", RUBE08, Dialect::Rube08)]
    {
        // `ast` would also print, so the library does the parsing, and resolves the classes too.
        let text = sample.text(sample.definition, COUNT);
        report(name, speed(&text, timed(|| parse_program(&text, dialect).unwrap())));
    }
    // Scheme has no library interface. Quoted, its text is only parsed and made into a list.
    let (scratch, text) =
        (Scratch::new(), format!("(null? '({}))", SCHEME.text(SCHEME.definition, COUNT)));
    let [cost] = best(5, [terp(&["run"], &scratch.file("a.scm", &text))]);
    assert_eq!(cost.output, "#f\n");
    report("scheme", speed(&text, cost.seconds));

    for sample in SAMPLES {
        let text = sample.text(sample.definition, COUNT);
        let file = scratch.file(sample.file, &text);
        let [run, check] = best(3, [terp(&["run"], &file), terp(&["check"], &file)])
            .map(|cost| speed(&text, cost.seconds));
        println!("all of the command on {}: run {run:.1} MB/s, check {check:.1} MB/s", sample.file);
    }
}

pub fn scaling() {
    let report = |what: &str, [small, large]: [Cost; 2]| {
        let (time, memory) = (large.seconds / small.seconds, large.peak_mib / small.peak_mib);
        println!(
            "{what:24} time {time:5.1}, memory {memory:5.1}{}",
            verdict(time.max(memory) <= 12.0)
        );
    };
    println!("the cost of ten times the input:");
    let scratch = Scratch::new();
    for sample in SAMPLES {
        for (state, line, count) in
            [("clean", sample.definition, 5000), ("broken", sample.broken, 900)]
        {
            let files = [count, 10 * count].map(|count| {
                scratch.file(&format!("{count}/{}", sample.file), &sample.text(line, count))
            });
            for command in ["run", "check"] {
                let costs = best(5, files.each_ref().map(|file| terp(&[command], file)));
                report(&format!("{command}, {state} {}", sample.file), costs);
            }
        }
    }
    let folders = [1000, 10_000].map(|count| {
        let files = SAMPLES.iter().cycle().zip(0..count).map(|(sample, index)| {
            scratch.file(
                &format!("folder-{count}/{index}-{}", sample.file),
                &sample.text(sample.definition, 10),
            )
        });
        Vec::from_iter(files)[0].parent().unwrap().to_path_buf()
    });
    report(
        "check, 10,000 files",
        best(5, folders.each_ref().map(|folder| terp(&["check"], folder))),
    );
}
