//! Well-typed programs from a language's forms.
//!
//! A form is tokens with spaces between them, among which these stand for something:
//!
//! | word | meaning |
//! |---|---|
//! | `$I2` | an expression of type `I`, in parentheses if it binds less tightly than level 2 |
//! | `$T0`, `$R0` | one of a type chosen once for the form, or of the type that is wanted |
//! | `$+I`, `$name` | a new name of type `I`, and that name again |
//! | `$!`, `$-` | the new names come into scope; all names go out of it |
//! | `\n`, `\t`, `\r` | a new line; one that is indented more; one that is indented less |

use fastrand::Rng;

/// The type that it gives (`R` for any), the level at which it binds, and its words.
pub type Form = (char, u8, &'static str);

pub struct Syntax {
    pub name: &'static str,
    /// A whole program of several parts, and one that is a single long expression.
    pub program: &'static str,
    pub long_expression: &'static str,
    pub types: &'static str,
    pub leaves: &'static [(char, &'static str)],
    pub forms: &'static [Form],
    /// What a mistake may add.
    pub vocabulary: &'static str,
}

#[derive(Clone)]
pub struct Token {
    /// The white space before it.
    pub gap: String,
    pub text: String,
}

pub fn text_of(tokens: &[Token]) -> String {
    tokens.iter().flat_map(|token| [token.gap.as_str(), &token.text]).collect::<String>() + "\n"
}

pub struct Generator<'a> {
    syntax: &'a Syntax,
    pub random: Rng,
    /// Out of a thousand expressions, how many are of a type chosen at random, or an unbound name.
    pub mistakes: u32,
    scope: Vec<(String, char)>,
    names: usize,
    indent: usize,
    is_new_line: bool,
    tokens: Vec<Token>,
}

impl<'a> Generator<'a> {
    pub fn new(syntax: &'a Syntax, seed: u64) -> Self {
        let (random, scope, tokens) = (Rng::with_seed(seed), Vec::new(), Vec::new());
        Self { syntax, random, mistakes: 0, scope, names: 0, indent: 0, is_new_line: false, tokens }
    }

    pub fn generate(&mut self, form: &str) -> Vec<Token> {
        (self.names, self.indent) = (0, 0);
        self.fill(form, 'I', 3);
        std::mem::take(&mut self.tokens)
    }

    pub fn pick<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        self.random.choice(Vec::from_iter(items))
    }

    fn push(&mut self, text: &str) {
        let gap = match self.tokens.last().map(|last| last.text.as_str()) {
            None => String::new(),
            _ if self.is_new_line => format!("\n{}", "  ".repeat(self.indent)),
            _ => " ".into(),
        };
        self.is_new_line = false;
        self.tokens.push(Token { gap, text: text.into() });
    }

    fn fill(&mut self, form: &str, wanted: char, size: usize) {
        let (outer, indent, mut declared) = (self.scope.clone(), self.indent, Vec::new());
        let chosen = self.pick(self.syntax.types.chars()).unwrap();
        let resolve = |letter| match letter {
            'T' => chosen,
            'R' => wanted,
            _ => letter,
        };
        let mut latest = String::new();
        for word in form.split(' ') {
            match word.chars().collect::<Vec<_>>()[..] {
                [layout @ ('\n' | '\t' | '\r')] => {
                    self.indent =
                        self.indent + usize::from(layout == '\t') - usize::from(layout == '\r');
                    self.is_new_line = true;
                }
                ['$', '!'] => self.scope.append(&mut declared),
                ['$', '-'] => self.scope.clear(),
                ['$', '+', letter] => {
                    self.names += 1;
                    latest = format!("{}{}", resolve(letter).to_ascii_lowercase(), self.names);
                    declared.push((latest.clone(), resolve(letter)));
                    self.push(&latest);
                }
                ['$', letter, level] => self.expression(resolve(letter), level as u8 - b'0', size),
                _ if word == "$name" => self.push(&latest),
                _ => self.push(word),
            }
        }
        (self.scope, self.indent) = (outer, indent);
    }

    fn expression(&mut self, mut wanted: char, level: u8, size: usize) {
        if self.random.u32(..1000) < self.mistakes {
            if self.random.u8(..4) == 0 {
                return self.push("oops");
            }
            wanted = self.pick(self.syntax.types.chars()).unwrap();
        }
        let is_leaf = size == 0 || self.random.u8(..4) == 0;
        let variables =
            Vec::from_iter(self.scope.iter().filter(|(_, held)| *held == wanted).cloned());
        if let Some((name, _)) = self.pick(variables).filter(|_| is_leaf && self.random.u8(..4) > 0)
        {
            return self.push(&name);
        }
        if is_leaf {
            let leaf = self.pick(self.syntax.leaves.iter().filter(|leaf| leaf.0 == wanted));
            return self.fill(leaf.unwrap().1, wanted, 0);
        }
        let forms = self.syntax.forms.iter().filter(|form| [wanted, 'R'].contains(&form.0));
        let &(_, binds, form) = self.pick(forms).unwrap();
        let form = if binds < level { format!("( {form} )") } else { form.into() };
        self.fill(&form, wanted, size - 1);
    }
}
