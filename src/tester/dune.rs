//! What a `dune` file says of the code in its folder.

/// Real files nest a few levels deep.
const DEEPEST: usize = 50;

enum Item<'a> {
    Atom(&'a str),
    List(Vec<Item<'a>>),
}

impl<'a> Item<'a> {
    /// What follows the name in `(name ...)`.
    fn field(&self, name: &str) -> Option<&[Item<'a>]> {
        let Self::List(items) = self else { return None };
        matches!(items.first()?, Self::Atom(head) if *head == name).then(|| &items[1..])
    }

    fn atom(&self) -> Option<&'a str> {
        if let Self::Atom(atom) = self { Some(atom) } else { None }
    }
}

/// A library or an executable. With no `dune` file, it has every module and no name.
#[derive(Default)]
pub(super) struct Stanza<'a> {
    fields: Vec<Item<'a>>,
    is_library: bool,
}

impl<'a> Stanza<'a> {
    /// The one that has the most of `modules`. Of equals, a library comes first.
    pub fn holding(dune: &'a str, modules: &[&str]) -> Self {
        let stanzas = items(&mut words(dune), 0).into_iter().filter_map(|item| {
            let is_library = item.field("library").is_some();
            item.field("library").or(item.field("executable")).or(item.field("executables"))?;
            let Item::List(fields) = item else { return None };
            Some(Self { fields, is_library })
        });
        let merit = |it: &Self| (modules.iter().filter(|name| it.has(name)).count(), it.is_library);
        stanzas.max_by_key(merit).unwrap_or_default()
    }

    fn field(&self, name: &str) -> Option<&[Item<'a>]> {
        self.fields.iter().find_map(|item| item.field(name))
    }

    pub fn has(&self, module: &str) -> bool {
        self.field("modules").is_none_or(|set| is_member(module, set))
    }

    /// The library's name, if other code must reach its modules through that.
    pub fn wrapper(&self) -> Option<&'a str> {
        let atom = |name| self.field(name)?.first()?.atom();
        let is_wrapped = self.is_library && atom("wrapped") != Some("false");
        atom("name").or(atom("public_name")).filter(|_| is_wrapped)
    }

    /// Its libraries and preprocessors.
    pub fn packages(&self) -> impl Iterator<Item = &'a str> {
        let preprocessors = self.field("preprocess").and_then(|it| it.first()?.field("pps"));
        let lists = [self.field("libraries"), preprocessors].into_iter().flatten();
        lists.flat_map(|list| {
            list.iter().filter_map(Item::atom).take_while(|it| !it.starts_with('-'))
        })
    }
}

/// A set is a list of names and of sets. `:standard` is every module, and `\` takes the rest away.
fn is_member(module: &str, set: &[Item<'_>]) -> bool {
    let mut parts = set.split(|item| item.atom() == Some("\\")).map(|part| {
        part.iter().any(|item| match item {
            Item::Atom(name) => *name == ":standard" || name.eq_ignore_ascii_case(module),
            Item::List(inner) => is_member(module, inner),
        })
    });
    parts.next() == Some(true) && !parts.any(|is_removed| is_removed)
}

/// Parentheses, strings with their quotes, and atoms.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
        let mut is_escaped = true;
        let closes = |it: char| {
            let was_escaped = std::mem::take(&mut is_escaped);
            is_escaped = it == '\\' && !was_escaped;
            it == '"' && !was_escaped
        };
        let length = match text.chars().next()? {
            '(' | ')' => Some(1),
            ';' => text.find('\n'),
            '"' => text.find(closes).map(|at| at + 1),
            _ => text.find(|it: char| it.is_whitespace() || "();\"".contains(it)),
        };
        let word;
        (word, text) = text.split_at(length.unwrap_or(text.len()));
        Some(word)
    })
    .filter(|word| !word.starts_with(';'))
}

fn items<'a>(words: &mut impl Iterator<Item = &'a str>, depth: usize) -> Vec<Item<'a>> {
    let mut list = Vec::new();
    while let Some(word) = words.next().filter(|&word| word != ")" && depth < DEEPEST) {
        list.push(match word {
            "(" => Item::List(items(words, depth + 1)),
            atom => Item::Atom(atom.trim_matches('"')),
        });
    }
    list
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_library_is_read_wherever_it_stands() {
        let dune = r#"(executable (name main) (modules main) (libraries other)) ; (modules)
            (rule (action (echo "\") (library")))
            (library (name "p4b") (modules (:standard \ "Scratch" main))
              (libraries str re) (preprocess (pps ppx_deriving.show -flag)))"#;
        let stanza = Stanza::holding(dune, &["lexer", "parser"]);
        assert_eq!(["lexer", "scratch", "main"].map(|it| stanza.has(it)), [true, false, false]);
        assert_eq!(stanza.wrapper(), Some("p4b"));
        assert_eq!(Vec::from_iter(stanza.packages()), ["str", "re", "ppx_deriving.show"]);
        assert_eq!(Stanza::holding("(library (name a) (wrapped false))", &[]).wrapper(), None);
    }
}
