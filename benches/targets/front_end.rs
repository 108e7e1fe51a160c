//! Starting, parsing, and how costs grow with the input.

use std::path::Path;
use std::process::Command;

use crate::measure::{Scratch, command, in_turn, peak_mib, terp, verdict};

/// A program of any number of definitions, in which `#` stands for each one's number.
pub struct Sample {
    pub language: &'static str,
    pub file: &'static str,
    before: &'static str,
    pub definition: &'static str,
    pub broken: &'static str,
    after: &'static str,
}

const MICROCAML: Sample = Sample {
    language: "microcaml",
    file: "a.mc",
    before: "",
    definition: "def fact# = fun n -> if n <= 1 then 1 else n * fact# (n - 1);;\n",
    broken: "def fact# = fun n -> if n <= 1 then 1 else n * fact# (n - 1;;\n",
    after: "",
};
const RUBE06: Sample = Sample {
    language: "rube06",
    file: "a06.ru",
    before: "",
    definition: "class C# < Object def m(n) if n.to_s().match(/0/) then 1 else self.m(n.-(1)) end end end\n",
    broken: "class C# < Object def m(n) if n.to_s().match(/0/) 1 else self.m(n.-(1)) end end end\n",
    after: "1",
};
const RUBE08: Sample = Sample {
    language: "rube08",
    file: "a08.ru",
    before: "class\n",
    definition: "  def fact#(n) if n.lt?(1) then 1 else n.*(self.fact#(n.-(1))) end end\n",
    broken: "  def fact#(n) if n.lt?(1) then 1 else n * self.fact#(n.-(1)) end end\n",
    after: "end; 1",
};
const SCHEME: Sample = Sample {
    language: "scheme",
    file: "a.scm",
    before: "",
    definition: "(define (fact# n) (if (<= n 1) 1 (* n (fact# (- n 1)))))\n",
    broken: "(define (fact# n) (if (<= n 1) 1 (* n (fact# (- n 1))))\n",
    after: "",
};
pub const SAMPLES: [Sample; 4] = [MICROCAML, RUBE06, RUBE08, SCHEME];

impl Sample {
    pub fn text(&self, line: &str, count: usize) -> String {
        let lines: String = (0..count).map(|index| line.replace('#', &index.to_string())).collect();
        [self.before, &lines, self.after].concat()
    }
}

pub fn startup() {
    let ours = terp(&["run", "--lang", "microcaml", "-e"], Path::new("1 + 1"));
    let [ours, lua] = in_turn(300, [ours, command("lua5.4", &["-e", "print(1 + 1)"])]);
    assert_eq!(ours.output, lua.output);
    let ratio = ours.over(&lua);
    println!("a one-line program, over lua5.4: {ratio:.2}{}", verdict(ratio <= 2.0));
}

pub fn parsing() {
    let scratch = Scratch::new();
    println!("in MB/s:      parse  all of run  all of check");
    for sample in SAMPLES {
        let text = sample.text(sample.definition, 60_000);
        // An integer that is too large lets the whole text be parsed, and then stops the run.
        let stopped = scratch.file("stopped", &(text.clone() + &"9".repeat(20)));
        let whole = scratch.file(sample.file, &text);
        let commands = [("run", &stopped), ("run", &whole), ("check", &whole)];
        let commands =
            commands.map(|(command, file)| terp(&[command, "--lang", sample.language], file));
        let [parse, run, check] =
            in_turn(5, commands).map(|runs| text.len() as f64 / 1e6 / runs.seconds());
        println!(
            "{:12}{parse:7.0}{run:12.1}{check:14.1}{}",
            sample.language,
            verdict(parse >= 20.0 && check >= 15.0)
        );
    }
}

pub fn scaling() {
    let report = |what: &str, commands: [Command; 2]| {
        let memory = peak_mib(&commands[1]) / peak_mib(&commands[0]);
        let [small, large] = in_turn(7, commands);
        let time = large.over(&small);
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
                let commands = files.each_ref().map(|file| terp(&[command], file));
                report(&format!("{command}, {state} {}", sample.file), commands);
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
    report("check, 10,000 files", folders.each_ref().map(|folder| terp(&["check"], folder)));
}
