//! The notations in which grammars are written.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Lalrpop,
    /// As textbooks write it, where a bracket is a terminal.
    Bnf,
    Ebnf,
    Jflap,
    Yacc(Tool),
    Antlr,
}

/// The generators that take Yacc's notation. Each has its own verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tool {
    Bison,
    Ocamlyacc,
    Menhir,
}

impl Notation {
    pub fn tool(self) -> Option<Tool> {
        if let Self::Yacc(tool) = self { Some(tool) } else { None }
    }

    pub fn is_textbook(self) -> bool {
        matches!(self, Self::Bnf | Self::Ebnf)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Lalrpop => "LALRPOP",
            Self::Bnf => "BNF",
            Self::Ebnf => "EBNF",
            Self::Antlr => "ANTLR 4",
            Self::Jflap => "JFLAP",
            Self::Yacc(Tool::Bison) => "Bison",
            Self::Yacc(Tool::Ocamlyacc) => "ocamlyacc",
            Self::Yacc(Tool::Menhir) => "Menhir",
        }
    }
}
