//! The library's formats under the names that flags give them. It knows nothing of clap itself.

use crate::{api, tester};

macro_rules! flags {
    ($library:ident: $($name:ident { $($(#[$attribute:meta])* $variant:ident),* })*) => {$(
        #[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
        pub(super) enum $name {
            $($(#[$attribute])* $variant,)*
        }

        impl From<$name> for $library::$name {
            fn from(flag: $name) -> Self {
                match flag {
                    $($name::$variant => Self::$variant,)*
                }
            }
        }
    )*};
}

flags! {
    api:
    TokensFormat { Text, Json }
    TreeFormat { Text, Tree, Json, Dot, Svg }
    TraceFormat { Text, Json, #[value(alias = "tex")] Latex, Svg }
    AutomatonFormat { Table, Json, #[value(alias = "ml")] Ocaml, #[value(alias = "gv")] Dot, Svg, Jff, #[value(alias = "tex")] Tikz }

    PatternNotation {
        /// `|` is union and `+` is "one or more"
        Regex,
        /// `+` and `∪` are union, `λ` is the empty string, and spaces mean nothing
        Textbook
    }
    ParserKind { Ll1, Lr0, #[value(alias = "slr")] Slr1, #[value(alias = "lalr")] Lalr1, Lr1 }
    TableFormat { #[value(alias = "text")] Table, Json, #[value(alias = "md")] Markdown, #[value(alias = "tex")] Latex }
    StatesFormat { Text, Json, #[value(alias = "gv")] Dot, Svg }
    Requirement { Unambiguous, Ll1, #[value(alias = "slr")] Slr1, #[value(alias = "lalr")] Lalr1, Lr1 }
    Quality { Dfa, Complete, Minimal }
    Method {
        /// Split groups of states
        Rounds,
        /// Mark pairs of states in a table
        #[value(alias = "table-filling")]
        Table
    }
    Steps {
        /// `lr` for a grammar that is LR(1), else `leftmost`
        Auto,
        /// Shifts and reductions
        Lr,
        /// Predictions and matches
        Ll,
        /// The leftmost derivation
        Leftmost,
        /// The rightmost derivation
        Rightmost
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum GradeFormat {
    Table,
    Csv,
    Json,
    Gradescope,
}

flags! {
    tester:
    ReportFormat { #[value(alias = "table")] Text, Json, Csv, Gradescope }
    TestedProgram { Scanner, Parser, Interpreter, Rube06, Rube08 }
}
