//! The stable names that scripts match on.

macro_rules! codes {
    ($($variant:ident => $name:literal,)*) => {
        /// What kind of mistake a diagnostic reports. A released name never changes.
        ///
        /// ```
        /// assert_eq!(terp::Code::CurriedCall.name(), "curried-call");
        /// assert!(terp::Code::CurriedCall.explanation().contains("MicroCaml"));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Code {
            pub(crate) const ALL: &[Code] = &[$(Self::$variant,)*];

            /// As messages spell it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    StrayCharacter => "stray-character",
    UnclosedString => "unclosed-string",
    UnclosedComment => "unclosed-comment",
    UnclosedRegex => "unclosed-regex",
    IntegerOutOfRange => "integer-out-of-range",
    UnexpectedToken => "unexpected-token",
    UnexpectedEnd => "unexpected-end",
    Extension => "extension",
    CurriedCall => "curried-call",
    MissingParentheses => "missing-parentheses",
    NegativeNumber => "negative-number",
    FunctionParameters => "function-parameters",
    TopLevelLet => "top-level-let",
    NeedlessRec => "needless-rec",
    ForeignSyntax => "foreign-syntax",
    UnderscoreInName => "underscore-in-name",
    InfixOperator => "infix-operator",
    TrailingSemicolon => "trailing-semicolon",
    MissingKeyword => "missing-keyword",
    MissingSuperclass => "missing-superclass",
    MisplacedParenthesis => "misplaced-parenthesis",
    MissingRec => "missing-rec",
    UnusedBinding => "unused-binding",
    RightGrouping => "right-grouping",
    NoShortCircuit => "no-short-circuit",
    PlaceholderRead => "placeholder-read",
    WrongDialect => "wrong-dialect",
    ObjectRedefined => "object-redefined",
    DuplicateName => "duplicate-name",
    NoEscapes => "no-escapes",
    UnknownClass => "unknown-class",
    CyclicInheritance => "cyclic-inheritance",
    MissingMethod => "missing-method",
    MissingField => "missing-field",
    ArgumentCount => "argument-count",
    AssignmentToSelf => "assignment-to-self",
    UnclosedParenthesis => "unclosed-parenthesis",
    UnknownEscape => "unknown-escape",
    HiddenExpression => "hidden-expression",
    MalformedForm => "malformed-form",
    ExpansionLimit => "expansion-limit",
    CannotLoad => "cannot-load",
    DroppedRemainder => "dropped-remainder",
    EndlessRecursion => "endless-recursion",
    DiscardedValue => "discarded-value",
    HiddenProcedure => "hidden-procedure",
    IndexOutOfRange => "index-out-of-range",
    UserError => "user-error",
    MalformedPattern => "malformed-pattern",
    Unsupported => "unsupported",
    PatternTooLarge => "pattern-too-large",
    MalformedAutomaton => "malformed-automaton",
    UnknownField => "unknown-field",
    JflapReading => "jflap-reading",
    MalformedGrammar => "malformed-grammar",
    UnknownAttribute => "unknown-attribute",
    UndefinedRule => "undefined-rule",
    UnreachableRule => "unreachable-rule",
    UnproductiveRule => "unproductive-rule",
    TokenOverlap => "token-overlap",
    Conflict => "conflict",
    AmbiguousInput => "ambiguous-input",
    GrammarLimit => "grammar-limit",
    StateLimit => "state-limit",
    UnboundVariable => "unbound-variable",
    TypeMismatch => "type-mismatch",
    IncomparableValues => "incomparable-values",
    NotAFunction => "not-a-function",
    DivisionByZero => "division-by-zero",
    IntegerOverflow => "integer-overflow",
    DepthLimit => "depth-limit",
    StepLimit => "step-limit",
    MemoryLimit => "memory-limit",
    Interrupted => "interrupted",
    TextbookNotation => "textbook-notation",
    OutsideAlphabet => "outside-alphabet",
    TableReading => "table-reading",
    GrammarReading => "grammar-reading",
    UselessToken => "useless-token",
    AssumedToken => "assumed-token",
    IgnoredCode => "ignored-code",
    MalformedAction => "malformed-action",
    MissingLabel => "missing-label",
    QuotedPattern => "quoted-pattern",
    ProcedureForMacro => "procedure-for-macro",
}

impl std::fmt::Display for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// What a language's specification calls a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Exception {
    /// MicroCaml: the input cannot be lexed or parsed.
    InvalidInputException,
    /// MicroCaml: an operation was given a value of the wrong type.
    TypeError,
    /// MicroCaml: a name has no binding.
    DeclareError,
    /// MicroCaml: a division by zero.
    DivByZeroError,
    /// Regular expressions: a pattern cannot be read.
    IllegalExpression,
    /// Rube's `Eval_error`: any failure of a run.
    EvalError,
    /// Rube's `Class_not_found`: `find_method` found nothing.
    ClassNotFound,
    /// MicroCaml: a record lacks the label that is selected.
    SelectError,
}

impl Exception {
    /// The name as the specification spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::InvalidInputException => "InvalidInputException",
            Self::TypeError => "TypeError",
            Self::DeclareError => "DeclareError",
            Self::DivByZeroError => "DivByZeroError",
            Self::IllegalExpression => "IllegalExpression",
            Self::EvalError => "Eval_error",
            Self::ClassNotFound => "Class_not_found",
            Self::SelectError => "SelectError",
        }
    }
}
